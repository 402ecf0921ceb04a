package spreadsheet

import (
	"encoding/binary"
	"io"
	"unicode/utf16"
)

// A record is the data of a BIFF record and of the Continue records after it.
// Reading past its end gives zeros and sets short.
type record struct {
	kind      int
	data      []byte // what is left of the current piece
	continued []byte // the Continue records, with their headers
	short     bool
}

func nextRecord(stream []byte, at int) (r *record, next int, err error) {
	le := binary.LittleEndian
	for next = at; r == nil || next+4 <= len(stream) && le.Uint16(stream[next:]) == recContinue; {
		if next+4 > len(stream) || next+4+int(le.Uint16(stream[next+2:])) > len(stream) {
			return nil, 0, io.ErrUnexpectedEOF
		}
		if next += 4 + int(le.Uint16(stream[next+2:])); r == nil {
			r = &record{kind: int(le.Uint16(stream[at:])), data: stream[at+4 : next]}
		}
	}
	r.continued = stream[at+4+len(r.data) : next]
	return r, next, nil
}

// more moves on to the next piece if this one is used up, and reports whether
// any data is left.
func (r *record) more() bool {
	for len(r.data) == 0 && len(r.continued) > 0 {
		end := 4 + int(binary.LittleEndian.Uint16(r.continued[2:]))
		r.data, r.continued = r.continued[4:end], r.continued[end:]
	}
	return len(r.data) > 0
}

func (r *record) byte() int {
	if !r.more() {
		r.short = true
		return 0
	}
	b := r.data[0]
	r.data = r.data[1:]
	return int(b)
}

func (r *record) uint16() int    { return r.byte() | r.byte()<<8 }
func (r *record) uint32() uint32 { return uint32(r.uint16()) | uint32(r.uint16())<<16 }
func (r *record) uint64() uint64 { return uint64(r.uint32()) | uint64(r.uint32())<<32 }

func (r *record) skip(n int) {
	for ; n > 0 && !r.short; n-- {
		r.byte()
	}
}

// text reads a string of n characters ([MS-XLS] 2.5.293). Each piece of it says
// anew whether its characters take one byte or two.
func (r *record) text(n int) string {
	const wide, phonetic, rich = 1, 4, 8
	flags, extra := r.byte(), 0
	if flags&rich != 0 {
		extra += 4 * r.uint16()
	}
	if flags&phonetic != 0 {
		extra += int(r.uint32())
	}
	var chars []uint16
	for len(chars) < n && !r.short {
		if len(r.data) == 0 {
			flags = r.byte()
		}
		if flags&wide != 0 {
			chars = append(chars, uint16(r.uint16()))
		} else {
			chars = append(chars, uint16(r.byte()))
		}
	}
	r.skip(extra)
	return string(utf16.Decode(chars))
}
