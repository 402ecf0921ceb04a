package translate

import (
	"cmp"
	"embed"
	"io/fs"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

//go:embed zh/*.txt
var files embed.FS

// A format is text with slots: text[0], slots[0], text[1], and so on.
type format struct {
	text  []string
	slots []slot
}

// A slot is a verb of a format.
type slot struct {
	arg  int
	verb byte
	// ours is true if the slot holds our own words rather than a number or a user's text.
	ours bool
}

// An entry is one message in both languages.
type entry struct {
	file, key        string
	english, chinese format
}

var verbPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`%%|(\{)%(?:\[(\d)\])?[.\d]*([a-z])\}|%(?:\[(\d)\])?[.\d]*([a-z])`)
})

func parseFormat(text string) format {
	f, arg := format{text: []string{""}}, 0
	between := verbPattern().Split(text, -1)
	for i, verb := range verbPattern().FindAllStringSubmatch(text, -1) {
		f.text[len(f.slots)] += between[i]
		if verb[0] == "%%" {
			f.text[len(f.slots)] += "%"
			continue
		}
		if n, err := strconv.Atoi(verb[2] + verb[4]); err == nil {
			arg = n - 1
		}
		f.slots = append(f.slots, slot{arg: arg, verb: (verb[3] + verb[5])[0], ours: verb[1] != ""})
		f.text = append(f.text, "")
		arg++
	}
	f.text[len(f.slots)] += between[len(between)-1]
	return f
}

func newEntry(file, english, chinese string) entry {
	e := entry{file: file, key: english}
	if strings.ContainsAny(english[:1], ",; ") {
		english, chinese = "%s"+english, "{%s}"+chinese
	}
	e.english, e.chinese = parseFormat(english), parseFormat(chinese)
	for i := range e.english.slots {
		e.english.slots[i].ours = slices.ContainsFunc(e.chinese.slots, func(s slot) bool { return s.arg == i && s.ours })
	}
	return e
}

// catalogue lists the entries, the most telling first: those that open with words
// before those that open with a slot, and then the longer before the shorter.
var catalogue = sync.OnceValue(func() (all []entry) {
	names, _ := fs.Glob(files, "zh/*.txt") // neither this nor reading can fail on embedded files
	for _, name := range names {
		data, _ := files.ReadFile(name)
		lines := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' || r == '\r' })
		lines = slices.DeleteFunc(lines, func(line string) bool { return strings.HasPrefix(line, "# ") })
		for pair := range slices.Chunk(lines, 2) {
			all = append(all, newEntry(name, pair[0], pair[len(pair)-1]))
		}
	}
	slices.SortStableFunc(all, func(a, b entry) int {
		return cmp.Or(min(len(b.english.text[0]), 1)-min(len(a.english.text[0]), 1), b.english.length()-a.english.length())
	})
	return all
})

func (f format) length() (n int) {
	for _, text := range f.text {
		n += len(text)
	}
	return n
}

func (f format) fill(args []string) string {
	var b strings.Builder
	for i, s := range f.slots {
		b.WriteString(f.text[i] + args[s.arg])
	}
	return b.String() + f.text[len(f.slots)]
}
