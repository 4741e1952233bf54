package words

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/parptm/parptm/internal/cell"
)

const longestText = 200

var (
	camelCase = regexp.MustCompile(`(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll}\p{Ll})`)
	pieces    = regexp.MustCompile(`\pN+|\p{Latin}+|[^\p{Latin}\pN\pP\pS\pZ\pC]+`)
	letters   = strings.NewReplacer("ı", "i", "ł", "l", "ß", "ss", "đ", "d", "ø", "o")
)

// plain is in lower case, and without accents.
func plain(text string) string {
	text = cell.Fold(text)
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return text
	}
	bare := strings.Map(func(r rune) rune {
		if r >= 0x300 && r <= 0x36f {
			return -1
		}
		return r
	}, norm.NFD.String(text))
	return letters.Replace(norm.NFC.String(bare))
}

// Split returns a text's words and numbers as they are, but plain.
func Split(text string) []string {
	text = camelCase.ReplaceAllString(text[:min(len(text), longestText)], "$1$3 $2$4")
	return pieces.FindAllString(plain(text), -1)
}

// English translates the words that it knows, and keeps the others.
func English(words []string) (english []string) {
	d := known()
	for at := 0; at < len(words); at++ {
		length := min(len(words)-at, 4)
		for length > 1 && d.foreign[strings.Join(words[at:at+length], " ")] == nil {
			length--
		}
		switch word := words[at]; {
		case length > 1:
			english = append(english, d.foreign[strings.Join(words[at:at+length], " ")]...)
			at += length - 1
		case d.fillers[word] && at > 0 && at < len(words)-1:
		default:
			english = append(english, d.translate(word)...)
		}
	}
	return english
}

func (d *dictionary) translate(word string) []string {
	if own := d.lookUp(word); own != nil {
		return own
	}
	if first, _ := utf8.DecodeRuneInString(word); unicode.In(first, unicode.Han, unicode.Hangul, unicode.Katakana,
		unicode.Hiragana) {
		return d.segment(word)
	}
	if parts := d.compound(word, 3); parts != nil {
		return parts
	}

	// The last part of a compound says what it is.
	for cut := 3; cut <= len(word)-6; cut++ {
		if last := d.foreign[word[cut:]]; last != nil {
			return append([]string{word[:cut]}, last...)
		}
	}
	return []string{word}
}

// lookUp takes a plural too. English comes first.
func (d *dictionary) lookUp(word string) []string {
	if d.english[word] || len(word) > 3 && d.english[strings.TrimSuffix(word, "s")] {
		return []string{word}
	}
	for _, ending := range []string{"", "s", "es", "n", "en", "e", "i", "lar", "ler"} {
		if stem, ends := strings.CutSuffix(word, ending); ends && d.foreign[stem] != nil && (ending == "" || len(stem) > 3) {
			return d.foreign[stem]
		}
	}
	return nil
}

// compound returns nil unless a word is made of so many known ones at most.
func (d *dictionary) compound(word string, most int) []string {
	for cut := len(word) - 2; cut >= 3 && most > 1 && len(word) < 40; cut-- {
		first, rest := d.lookUp(word[:cut]), word[cut:]
		if first == nil || len(rest) < 3 && rest != "id" && rest != "nr" && rest != "no" {
			continue
		}
		last := d.lookUp(rest)
		if last == nil {
			last = d.compound(rest, most-1)
		}
		if last != nil && len(word) > 4 {
			return slices.Concat(first, last)
		}
	}
	return nil
}

// segment takes the longest known words from a script that has no spaces.
func (d *dictionary) segment(word string) (english []string) {
	runes, unknown := []rune(word), ""
	flush := func() {
		if unknown != "" {
			english, unknown = append(english, unknown), ""
		}
	}
	for at := 0; at < len(runes); {
		length := min(len(runes)-at, 8)
		for length > 0 && d.foreign[string(runes[at:at+length])] == nil {
			length--
		}
		if length == 0 {
			unknown += string(runes[at])
			at++
			continue
		}
		flush()
		english, at = append(english, d.foreign[string(runes[at:at+length])]...), at+length
	}
	flush()
	return english
}
