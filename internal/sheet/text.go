package sheet

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/parptm/parptm/internal/fault"
)

// unpack undoes gzip. It measures first, so that a bomb takes no memory.
func unpack(name string, data []byte, limits Options) ([]byte, error) {
	tooLarge := fault.New(fault.TooLarge, "%s is larger than the limit of %d bytes, once decompressed", name, limits.Bytes)
	if int64(len(data)) > limits.Bytes {
		return nil, tooLarge
	}
	if !bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		return data, nil
	}
	inflate := func(to io.Writer) (int64, error) {
		reader, err := gzip.NewReader(bytes.NewReader(data))
		if err != nil {
			return 0, err
		}
		return io.Copy(to, io.LimitReader(reader, limits.Bytes+1))
	}
	size, err := inflate(io.Discard)
	if err != nil {
		return nil, invalid("%s is a damaged or truncated gzip file: %v", name, err)
	}
	if size > limits.Bytes {
		return nil, tooLarge
	}
	if err := limits.admit(size); err != nil {
		return nil, err
	}
	plain := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = inflate(plain)
	return plain.Bytes(), err
}

// otherNames are those of Windows, Python and Java that the web's list lacks, without separators.
var otherNames = map[string]string{
	"932":      "shift_jis",
	"sjis":     "shift_jis",
	"shiftjis": "shift_jis",
	"mskanji":  "shift_jis",
	"eucjp":    "euc-jp",
	"51932":    "euc-jp",
	"936":      "gbk",
	"54936":    "gb18030",
	"949":      "euc-kr",
	"uhc":      "euc-kr",
	"euckr":    "euc-kr",
	"950":      "big5",
	"874":      "windows-874",
	"65001":    "utf-8",
	"utf8sig":  "utf-8",
	"utf8bom":  "utf-8",
	"ansi":     "windows-1252",
	"macroman": "macintosh",
	"10000":    "macintosh",
	"latin9":   "iso-8859-15",
	"koi8r":    "koi8-r",
	"20866":    "koi8-r",
	"utf16":    "utf-16",
	"utf16le":  "utf-16le",
	"utf16be":  "utf-16be",
}

var pageNumber = regexp.MustCompile(`^(?:cp|ms|windows|win|ibm|dos)?(\d+)$`)

// codePage returns nil for an unknown name.
func codePage(name string) encoding.Encoding {
	squeezed := strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
	number := pageNumber.ReplaceAllString(squeezed, "$1")
	for _, candidate := range []string{cmp.Or(name, "windows-1252"), squeezed, otherNames[number], "windows-" + number} {
		if page, err := htmlindex.Get(candidate); err == nil && page != encoding.Replacement {
			return page
		}
	}
	for _, candidate := range []string{name, "ibm" + number, "ibm00" + number} {
		if page, _ := ianaindex.IANA.Encoding(candidate); page != nil {
			return page
		}
	}
	return nil
}

// KnownEncoding reports whether Options.Encoding may have this name.
func KnownEncoding(name string) bool { return codePage(name) != nil }

// decode returns a file's text, sharing its memory where it is UTF-8 already.
func decode(name string, data []byte, page string) (file File, err error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	from := wideEncoding(data)
	if from == nil && !utf8.Valid(data) {
		from, file.Guessed = codePage(page), page == ""
	}
	if from != nil {
		data, err = from.NewDecoder().Bytes(data)
		if err != nil {
			return file, invalid("%s cannot be decoded: %v", name, err)
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return file, invalid("%s is not text, and in no known format: send %s", name, Formats)
	}
	text := unsafe.String(unsafe.SliceData(data), len(data))
	file.Text = strings.TrimSuffix(strings.TrimLeft(text, "\ufeff"), "\x1a")
	return file, nil
}

// wideEncoding knows UTF-16 and UTF-32 by their mark, or by a first character in ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	if len(data) < 4 {
		return nil
	}
	switch start := string(data[:4]); {
	case start == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case start == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case start[:2] == "\xff\xfe", start[0] != 0 && start[1] == 0 && start[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case start[:2] == "\xfe\xff", start[0] == 0 && start[1] != 0 && start[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// CutLine splits at the first line end, of any system.
func CutLine(text string) (line, rest string) {
	for i := range len(text) {
		switch text[i] {
		case '\n':
			return text[:i], text[i+1:]
		case '\r':
			return text[:i], strings.TrimPrefix(text[i+1:], "\n")
		}
	}
	return text, ""
}

var markup = regexp.MustCompile(`^\s*<(?:\?xml|!DOCTYPE|!doctype|!--|[A-Za-z][\w:.-]*(?:\s[^<>]*)?>\s*<)`)

// withoutFence takes off the lines of backticks round text that was pasted from a chat or a wiki.
func withoutFence(text string) string {
	const fence = "```"
	first, rest := CutLine(strings.TrimLeft(text, " \r\n"))
	if inside, closed := strings.CutSuffix(strings.TrimRight(rest, " \r\n"), fence); closed &&
		strings.HasPrefix(first, fence) {
		return "\n" + inside
	}
	return text
}
