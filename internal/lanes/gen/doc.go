// Gen writes the vector code of the package in the working directory. It compiles ordinary Go, written for one
// candidate, into code that runs a block of them at once, as ISPC does (Pharr and Mark, 2012).
//
// Each candidate has a lane. A value is either shared by all lanes or varies among them. A branch on a condition
// that varies takes both sides, each under a mask of its lanes, and a loop goes on until its last lane has left.
// Control flow and shared values stay Go, in vector_gen_amd64.go. Each stretch of arithmetic in between becomes one
// short loop over the lanes, in vector_gen_amd64.s, for both AVX2 and AVX-512. No operation is reordered or fused,
// so a lane gets the bits that the source gives.
//
// # Directives
//
//   - lanes:kernel, on a method M: write MTogether, which takes a frame, a mask and M's shared arguments, and a row
//     for each float64. It may overwrite lanes that are outside the mask.
//   - lanes:each, on a struct T: each lane has its own copy of the fields. T must have a field rows *TRows, which
//     the generated method widen allocates; that gives each slice as many rows as it has places. A kernel must
//     write such a field before it reads it, and may write no other field.
//   - lanes:rare, on a struct of shared bools within a kernel's receiver: compile the kernel a second time for when all
//     are false. Each test of a shared condition ends a stretch of arithmetic, so that variant has fewer and longer ones.
//   - lanes:outline, on a function: compile it once, and call it. So is any function with a loop. Others are inlined.
//   - lanes:serial, on a function with no results: call it as it is, for one lane after another.
//   - lanes:lookup, on a method of a table that returns the entry whose lo and hi enclose its first argument.
//     The package must declare a memo for the entry's type; see reservoir.segmentMemo.
//
// # What may vary
//
// A float64, a bool, a named integer type, and structs of those. A plain int, a pointer or a slice is always shared,
// and so is any index but a lanes.Lane. On varying numbers there are + − × ÷, comparisons, math.Sqrt and math.Abs.
// A uint64 may vary too, with + × ^ and >>, and become a float64 by way of a uint32.
// A call with only shared arguments, which uses no field of a lanes:each struct, is made once and may hold any Go.
// It must change nothing that the kernel reads. A loop over a package-level array of structs that never changes is
// unrolled, so that such a table may hold functions.
//
// Gen refuses what it knows that it cannot translate, and names the place. It is no full Go compiler, so each kernel
// needs a test that holds it to the bits of its source.
package main
