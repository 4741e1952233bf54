// Package words knows what planners call things. en.txt has the sets of English words by which headers and values are
// known. Each other file translates one language's words into English ones, so that the sets serve it too.
package words

import (
	"embed"
	"slices"
	"strings"
	"sync"
)

//go:embed *.txt
var files embed.FS

// set is one section of en.txt.
type set struct {
	// names are whole headers without their spaces, the likeliest first.
	names []string
	// A text has a phrase if it has one word of each of the phrase's parts.
	phrases [][][]string
	// vetoes are words that make a header something else, unless it is one of the names.
	vetoes []string
}

type dictionary struct {
	sets map[string]*set
	// english has each word of the sets, foreign the English for the others, and fillers those that only join words.
	english, fillers map[string]bool
	foreign          map[string][]string
}

var known = sync.OnceValue(func() *dictionary {
	d := &dictionary{
		sets: map[string]*set{}, english: map[string]bool{}, fillers: map[string]bool{}, foreign: map[string][]string{},
	}
	entries, _ := files.ReadDir(".") // embedded files cannot fail
	for _, entry := range entries {
		text, _ := files.ReadFile(entry.Name())
		if entry.Name() == "en.txt" {
			d.readSets(string(text))
		} else {
			d.readTranslations(string(text))
		}
	}
	return d
})

// linesOf yields each line's label and words. A line that starts with a space goes on from the one before.
func linesOf(text string, visit func(label string, words []string)) {
	for line := range strings.Lines(strings.ReplaceAll(text, "\n ", " ")) {
		if line := strings.TrimSpace(line); line != "" && line[0] != '#' {
			label, rest, _ := strings.Cut(line, ":")
			visit(label, strings.Fields(rest))
		}
	}
}

func (d *dictionary) readSets(text string) {
	shorthands := map[string][]string{}
	expand := func(words []string) (all []string) {
		for _, word := range words {
			if word[0] == '$' {
				all = append(all, shorthands[word]...)
			} else {
				all, d.english[word] = append(all, word), true
			}
		}
		return all
	}

	var own *set
	linesOf(text, func(label string, words []string) {
		switch {
		case label[0] == '$':
			shorthands[label] = expand(words)
		case label[0] == '[':
			own = &set{}
			d.sets[strings.Trim(label, "[]")] = own
		case label == "names":
			own.names = words
		case label == "vetoes":
			own.vetoes = expand(words)
		default:
			for _, phrase := range words {
				var parts [][]string
				for part := range strings.SplitSeq(phrase, "+") {
					parts = append(parts, expand(strings.Split(part, "/")))
				}
				own.phrases = append(own.phrases, parts)
			}
		}
	})
}

func (d *dictionary) readTranslations(text string) {
	linesOf(text, func(english string, words []string) {
		for _, word := range words {
			if english == "-" {
				d.fillers[plain(word)] = true
			} else {
				d.foreign[plain(strings.ReplaceAll(word, "_", " "))] = strings.Fields(english)
			}
		}
	})
}

// PhraseRank is the first rank of the phrases, which come after all names.
const PhraseRank = 1000

// NoFit is the rank of a header that is not in a set.
const NoFit = -1

// Rank is how well the heading fits a set: lower is better.
func (h *Heading) Rank(name string) int {
	s := known().sets[name]
	if s == nil || len(h.Words) == 0 {
		return NoFit
	}
	for _, key := range h.keys {
		if at := slices.Index(s.names, key); at >= 0 {
			return at
		}
	}
	if h.Has(s.vetoes...) {
		return NoFit
	}

	for at, phrase := range s.phrases {
		// The word @ stands for a unit of time.
		lacks := func(part []string) bool {
			return !h.Has(part...) && (h.Unit == 0 || !slices.Contains(part, "@"))
		}
		if !slices.ContainsFunc(phrase, lacks) {
			// The header with the fewest other words fits best.
			return PhraseRank + 10*at + min(len(h.Words), 9)
		}
	}
	return NoFit
}

// Says reports whether the heading is in a set.
func (h *Heading) Says(name string) bool { return h.Rank(name) != NoFit }

// Has reports whether the heading has one of some English words, or its plural.
func (h *Heading) Has(wanted ...string) bool {
	return slices.ContainsFunc(h.Words, func(word string) bool {
		return slices.Contains(wanted, word) || len(word) > 2 && slices.Contains(wanted, strings.TrimSuffix(word, "s"))
	})
}

// Meaning returns the first of some sets that a value is in, or "".
func Meaning(text string, sets ...string) string {
	h := Value(text)
	if at := slices.IndexFunc(sets, h.Says); at >= 0 {
		return sets[at]
	}
	return ""
}

// AnySays reports whether one of some texts is in a set.
func AnySays(texts []string, name string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return Value(text).Says(name) })
}
