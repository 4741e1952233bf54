package intake

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"io"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/parptm/parptm/internal/fault"
)

// unpack undoes gzip. It measures first, so that a bomb takes no memory.
func unpack(name string, data []byte, limits Limits) ([]byte, error) {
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

func codePage(name string) (encoding.Encoding, bool) {
	page, err := htmlindex.Get(cmp.Or(name, "windows-1252"))
	return page, err == nil
}

// decode returns a file's text, sharing its memory where it is UTF-8 already.
func (d *draft) decode(name string, data []byte) (string, error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	from := wideEncoding(data)
	if from == nil && !utf8.Valid(data) {
		from, _ = codePage(d.params.Encoding)
		if d.params.Encoding == "" {
			d.warnf("%s is not Unicode, and was read as windows-1252: if names look wrong, set encoding", name)
		}
	}
	if from != nil {
		var err error
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", invalid("%s cannot be decoded: %v", name, err)
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", invalid("%s is not text: send JSON, wtsds text, CSV or xlsx", name)
	}
	text := unsafe.String(unsafe.SliceData(data), len(data))
	return strings.TrimSuffix(strings.TrimLeft(text, "\ufeff"), "\x1a"), nil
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

// cutLine splits at the first line end, of any system.
func cutLine(text string) (line, rest string) {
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
