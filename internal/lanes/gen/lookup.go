package main

import (
	"fmt"
)

// An entry is the result of a look-up. Its fields are in the rows of a memo, once the pass that checks them has run.
type entry struct {
	fields record
	check  *pass
}

// lookUp finds the entries of a table that hold x. The call has a memo of its own, and searches only for the lanes that it misses.
func (f *body) lookUp(method function, table shared, x *node) entry {
	t := pointee(method.signature.Results().At(0).Type())
	memo := fmt.Sprintf("f.memos[%d]", f.memos)
	f.memos, f.memoType = f.memos+1, f.typeText(t)+"Memo"
	f.requireLanes()
	f.emit("%s.use(%s)", memo, table.text)

	found, named := entry{check: f.pass}, map[string]*home{}
	for field := range structOf(t).Fields() {
		named[field.Name()] = &home{text: memo + ".rows." + field.Name(), class: memo}
		found.fields = append(found.fields, named[field.Name()])
	}
	lo, hi := f.read(named["lo"]).(*node), f.read(named["hi"]).(*node)
	holds := f.and(f.compute(opLessOrEqual, lo, x), f.compute(opLess, x, hi))
	search := fmt.Sprintf("if missed := %s &^ %s; missed != 0 {\n%s.find(f, missed, %s)\n}",
		maskText(f.region.mask), maskText(holds), memo, f.rowText(x))
	f.pass.searches = append(f.pass.searches, step{text: search, writes: map[any]bool{memo: true}})
	return found
}

// fieldsOf ends the pass of a look-up only when its result is needed, so that several can share one.
func (b *builder) fieldsOf(e entry) record {
	if e.check == b.pass {
		b.flush()
	}
	return e.fields
}
