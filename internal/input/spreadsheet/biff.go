package spreadsheet

import (
	"encoding/binary"
	"io"
	"unicode/utf16"
)

// A record is the data of a BIFF record and of the Continue records after it.
// Reading past its end gives zeros and sets truncated.
type record struct {
	kind      int
	data      []byte // what is left of the current piece
	continued []byte // the Continue records, with their headers
	truncated bool
}

// headerBytes is the size of a record's header: two bytes of type, and two of length.
const headerBytes = 4

func nextRecord(stream []byte, at int) (r *record, next int, err error) {
	le := binary.LittleEndian
	hasHeader := func(at int) bool { return at+headerBytes <= len(stream) }
	endOf := func(at int) int { return at + headerBytes + int(le.Uint16(stream[at+2:])) }
	for next = at; r == nil || hasHeader(next) && le.Uint16(stream[next:]) == recContinue; {
		if !hasHeader(next) || endOf(next) > len(stream) {
			return nil, 0, io.ErrUnexpectedEOF
		}
		if next = endOf(next); r == nil {
			r = &record{kind: int(le.Uint16(stream[at:])), data: stream[at+headerBytes : next]}
		}
	}
	r.continued = stream[at+headerBytes+len(r.data) : next]
	return r, next, nil
}

// more moves on to the next piece if this one is used up, and reports whether
// any data is left.
func (r *record) more() bool {
	for len(r.data) == 0 && len(r.continued) > 0 {
		end := headerBytes + int(binary.LittleEndian.Uint16(r.continued[2:]))
		r.data, r.continued = r.continued[headerBytes:end], r.continued[end:]
	}
	return len(r.data) > 0
}

func (r *record) byte() int {
	if !r.more() {
		r.truncated = true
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
	for ; n > 0 && !r.truncated; n-- {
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
	for len(chars) < n && !r.truncated {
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
