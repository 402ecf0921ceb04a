package spreadsheet

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/simplifiedchinese"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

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
	enc := encodingOfBOM(data)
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
	return encodingOfBOM(data) == nil && (enc == simplifiedchinese.GB18030 || enc == encoding.Encoding(charmap.Windows1252))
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

// encodingOfBOM gives the encoding that a byte-order mark names; nil if there is no mark.
func encodingOfBOM(data []byte) encoding.Encoding {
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
	case utf8.Valid(data) && (!bytes.ContainsFunc(data, isMisreadGBK) || !looksChinese(data)):
		return utf.UTF8
	case mostlyUTF8(data):
		return utf.UTF8 // and Decode names the damaged line
	case looksChinese(data):
		return simplifiedchinese.GB18030
	}
	return charmap.Windows1252
}

// isMisreadGBK finds 水, 时 and 元 in GBK, whose bytes happen to be valid UTF-8 for two
// phonetic signs and a rare letter. So are those of 水位 and 水头.
func isMisreadGBK(r rune) bool { return r == 'ˮ' || r == 'ʱ' || r == 'Ԫ' }

// mostlyUTF8 reports whether the characters that other encodings hardly form by
// chance outnumber the invalid bytes.
func mostlyUTF8(data []byte) bool {
	surplus := 0
	for _, r := range string(data) {
		switch {
		case r == utf8.RuneError:
			surplus--
		case r >= 0xa0 && r <= 0xff, r >= 0x800:
			surplus++
		}
	}
	return surplus > 0 || surplus == 0 && !looksChinese(data)
}

// looksChinese reports whether data is valid GB18030 and has a character that
// accented letters within a Western word would not form.
func looksChinese(data []byte) bool {
	letter := func(i int) bool { return i >= 0 && i < len(data) && data[i]|0x20 >= 'a' && data[i]|0x20 <= 'z' }
	var foundChinese bool
	for i := 0; i+1 < len(data) && !foundChinese; i++ {
		if lead, trail := data[i], data[i+1]; lead >= 0x80 {
			notWindows1252 := lead == 0x81
			symbol := lead >= 0xa1 && lead <= 0xa3
			withinWord := letter(i-1) && letter(i+2)
			foundChinese = notWindows1252 || trail >= 0xa1 && (symbol || !withinWord)
			i++
		}
	}
	if !foundChinese {
		return false
	}
	decoded, err := simplifiedchinese.GB18030.NewDecoder().Bytes(data)
	return err == nil && !bytes.ContainsRune(decoded, utf8.RuneError)
}
