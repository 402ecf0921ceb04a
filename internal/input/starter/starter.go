// Package starter holds the starter case that "tailrace init" writes. Its figures
// are synthetic.
package starter

import (
	"embed"
	"io/fs"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
)

// CaseFile is the name of the case among the files.
const CaseFile = "case.yaml"

//go:embed en zh
var languages embed.FS

// Files returns case.yaml and its tables, in a language.
func Files(lang i18n.Lang) fs.FS {
	files, _ := fs.Sub(languages, lang.String()) // fails only for an invalid path
	return files
}
