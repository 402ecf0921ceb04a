package main

import (
	"fmt"
	"go/ast"
	"go/types"
	"os"
)

func main() {
	files, err := generate(".")
	for name, content := range files {
		if err == nil {
			err = os.WriteFile(name, content, 0o644)
		}
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "gen:", err)
		os.Exit(1)
	}
}

// generate returns the generated files of the package in a directory, by name.
func generate(dir string) (files map[string][]byte, err error) {
	src, err := load(dir)
	if err != nil {
		return nil, err
	}
	p := &program{source: src, outlined: map[string]*routine{}, loopNames: map[string]string{}, sharedReads: map[types.Object]ast.Node{}}
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case refusal:
			err = fmt.Errorf("%v: %s", src.files.Position(fault.at.Pos()), fault.cause)
		default:
			err = fmt.Errorf("%v: a kernel cannot have such a statement (%v)", src.files.Position(p.at.Pos()), fault)
		}
	}()
	for _, kernel := range src.kernels {
		p.at = kernel
		p.compileKernel(kernel)
	}
	p.checkSharedReads()
	return p.write()
}
