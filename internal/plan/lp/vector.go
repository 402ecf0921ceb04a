package lp

import "math/bits"

// negligible is the size under which a number in a solve is taken for rounding error.
const negligible = 1e-13

// A set holds small whole numbers, as bits.
type set []uint64

func newSet(size int) set { return make(set, (size+63)/64) }

func (s set) add(i int32)    { s[i>>6] |= 1 << (i & 63) }
func (s set) remove(i int32) { s[i>>6] &^= 1 << (i & 63) }

// next returns the least member that is at least i, or -1.
func (s set) next(i int32) int32 {
	for word, mask := int(i>>6), ^uint64(0)<<(i&63); word < len(s); word, mask = word+1, ^uint64(0) {
		if members := s[word] & mask; members != 0 {
			return int32(word<<6 + bits.TrailingZeros64(members))
		}
	}
	return -1
}

// previous returns the greatest member that is at most i, or -1.
func (s set) previous(i int32) int32 {
	for word, mask := int(i>>6), ^uint64(0)>>(63-i&63); word >= 0; word, mask = word-1, ^uint64(0) {
		if members := s[word] & mask; members != 0 {
			return int32(word<<6 + 63 - bits.LeadingZeros64(members))
		}
	}
	return -1
}

// A vector knows where it may be other than zero, so that work on it grows with those
// places and not with its length.
type vector struct {
	values []float64
	used   set
}

func newVector(size int) vector { return vector{make([]float64, size), newSet(size)} }

func (v vector) add(i int32, amount float64) {
	v.values[i] += amount
	v.used.add(i)
}

// subtract takes a multiple of some entries off the vector.
func (v vector) subtract(factor float64, entries []entry) {
	for _, e := range entries {
		v.values[e.index] -= float64(factor * e.value)
		v.used.add(e.index)
	}
}

// drain appends the vector's entries to a list, and leaves it zero.
func (v vector) drain(list []entry) []entry {
	for word, members := range v.used {
		for ; members != 0; members &= members - 1 {
			i := int32(word<<6 + bits.TrailingZeros64(members))
			if value := v.values[i]; value > negligible || value < -negligible {
				list = append(list, entry{i, value})
			}
			v.values[i] = 0
		}
		v.used[word] = 0
	}
	return list
}

// A matrix is a list of sparse lines, which may be its rows or its columns.
type matrix struct {
	entries []entry
	ends    []int32 // line i is entries[ends[i]:ends[i+1]]
}

func (m *matrix) reset() { m.entries, m.ends = m.entries[:0], append(m.ends[:0], 0) }

func (m *matrix) endLine() { m.ends = append(m.ends, int32(len(m.entries))) }

func (m *matrix) line(i int32) []entry { return m.entries[m.ends[i]:m.ends[i+1]] }

func (m *matrix) lines() int { return max(len(m.ends)-1, 0) }

// transpose makes m the transpose of a matrix whose lines have a size.
func (m *matrix) transpose(from *matrix, size int) {
	m.entries, m.ends = zeroed(m.entries, len(from.entries)), zeroed(m.ends, size+2)
	for _, e := range from.entries {
		m.ends[e.index+2]++
	}
	for i := 2; i < len(m.ends); i++ {
		m.ends[i] += m.ends[i-1]
	}
	for i := range int32(from.lines()) {
		for _, e := range from.line(i) {
			m.entries[m.ends[e.index+1]] = entry{i, e.value}
			m.ends[e.index+1]++
		}
	}
	m.ends = m.ends[:size+1]
}

// zeroed returns so many zeros, in the memory of list if they fit.
func zeroed[T any](list []T, size int) []T {
	if size > cap(list) {
		return make([]T, size, size+size/8) // the next of a series may be a little larger
	}
	list = list[:size]
	clear(list)
	return list
}
