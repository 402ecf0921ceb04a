package spreadsheet

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/simplifiedchinese"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/width"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
)

// Decode turns a text file into UTF-8 with "\n" line ends and no byte-order
// mark. A mark decides the encoding; failing that the name, if one is given;
// failing that UTF-8, UTF-16, GB18030 (GBK) and Windows-1252 are told apart by
// their bytes. The error gives cause and fix, and no place.
func Decode(data []byte, name string) (string, error) {
	return decode(data, name, msgNotText, msgStrayBytes)
}

// DecodeCase is Decode for a case file, which cannot name its encoding and so needs
// other advice.
func DecodeCase(data []byte) (string, error) {
	return decode(data, "", msgNotCaseText, msgStrayBytesInCase)
}

func decode(data []byte, name string, notText, strayBytes i18n.Message) (string, error) {
	enc := marked(data)
	if name != "" {
		named, err := lookUpEncoding(name)
		if err != nil {
			return "", err
		}
		if enc == nil {
			enc = named
		}
	}
	if enc == nil {
		enc = detectEncoding(data)
	}
	decoded, err := enc.NewDecoder().Bytes(data)
	if err != nil {
		return "", msgUndecodable.With(err).Err()
	}
	text := strings.TrimRight(strings.TrimLeft(string(decoded), "\ufeff"), "\x1a\x00")
	if strings.Contains(text, "\x00") {
		return "", notText.Err()
	}
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	if at := strings.IndexRune(text, utf8.RuneError); at >= 0 && !utf8.Valid(data) {
		return "", strayBytes.With(1+strings.Count(text[:at], "\n"), enc).Err()
	}
	return text, nil
}

// InCodePage reports whether Decode, given no name, takes data for GBK or
// Windows-1252. Text in another code page looks the same, and comes out garbled.
func InCodePage(data []byte) bool {
	enc := detectEncoding(data)
	return marked(data) == nil && (enc == simplifiedchinese.GB18030 || enc == encoding.Encoding(charmap.Windows1252))
}

func lookUpEncoding(name string) (encoding.Encoding, error) {
	switch Key(name) {
	case "gbk", "gb2312", "cp936": // GB18030 holds them all, and m³ too
		return simplifiedchinese.GB18030, nil
	}
	enc, err := htmlindex.Get(name)
	if err != nil {
		return nil, msgUnknownEncoding.With(name).Err()
	}
	return enc, nil
}

func marked(data []byte) encoding.Encoding {
	switch head := string(data[:min(4, len(data))]); {
	case strings.HasPrefix(head, "\xef\xbb\xbf"):
		return utf.UTF8
	case head == "\xff\xfe\x00\x00", head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case strings.HasPrefix(head, "\xff\xfe"), strings.HasPrefix(head, "\xfe\xff"):
		return utf.UTF16(utf.BigEndian, utf.UseBOM)
	}
	return nil
}

func detectEncoding(data []byte) encoding.Encoding {
	var zeros [2]int // digits in UTF-16 have a zero in every other byte
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(data)/8 && zeros[1] > 4*zeros[0]:
		return utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)
	case zeros[0] > len(data)/8 && zeros[0] > 4*zeros[1]:
		return utf.UTF16(utf.BigEndian, utf.IgnoreBOM)
	case utf8.Valid(data) && (!bytes.ContainsFunc(data, isWater) || !looksChinese(data)):
		return utf.UTF8
	case mostlyUTF8(data):
		return utf.UTF8 // and Decode names the damaged line
	case looksChinese(data):
		return simplifiedchinese.GB18030
	}
	return charmap.Windows1252
}

// isWater finds 水 and 时 in GBK, whose bytes happen to be valid UTF-8 for two
// phonetic signs. So are those of 水位 and 水头.
func isWater(r rune) bool { return r == 'ˮ' || r == 'ʱ' }

// mostlyUTF8 reports whether the characters that other encodings hardly form by
// chance outnumber the invalid bytes.
func mostlyUTF8(data []byte) bool {
	lead := 0
	for _, r := range string(data) {
		switch {
		case r == utf8.RuneError:
			lead--
		case r >= 0xa0 && r <= 0xff, r >= 0x800:
			lead++
		}
	}
	return lead > 0 || lead == 0 && !looksChinese(data)
}

// looksChinese reports whether data is valid GB18030 and has a character that
// accented letters within a Western word would not form.
func looksChinese(data []byte) bool {
	letter := func(i int) bool { return i >= 0 && i < len(data) && data[i]|0x20 >= 'a' && data[i]|0x20 <= 'z' }
	var telling bool
	for i := 0; i+1 < len(data) && !telling; i++ {
		if lead, trail := data[i], data[i+1]; lead >= 0x80 {
			symbol := lead >= 0xa1 && lead <= 0xa3
			telling = lead == 0x81 || trail >= 0xa1 && (symbol || !letter(i-1) || !letter(i+2))
			i++
		}
	}
	if !telling {
		return false
	}
	decoded, err := simplifiedchinese.GB18030.NewDecoder().Bytes(data)
	return err == nil && !bytes.ContainsRune(decoded, utf8.RuneError)
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// Fold gives text in lower case, with full-width characters, dashes and spaces
// in their ASCII form.
func Fold(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		text = width.Fold.String(text)
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case isBlank(r):
			return ' '
		case r == '−', r >= '‐' && r <= '―':
			return '-'
		}
		return unicode.ToLower(r)
	}, text))
}

// Key gives the form in which names are compared: folded, and without spaces,
// underscores and hyphens.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if r == ' ' || r == '_' || r == '-' {
			return -1
		}
		return r
	}, Fold(name))
}
