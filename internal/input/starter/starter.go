// Package starter holds the starter case that "tailrace init" writes. Its figures
// are synthetic.
package starter

import (
	"embed"
	"io/fs"
)

// CaseFile is the name of the case among the files.
const CaseFile = "case.yaml"

//go:embed en zh
var languages embed.FS

// Files returns case.yaml and its tables, in English or in Chinese.
func Files(chinese bool) fs.FS {
	dir := "en"
	if chinese {
		dir = "zh"
	}
	files, _ := fs.Sub(languages, dir) // fails only for an invalid path
	return files
}
