package cli

import (
	"cmp"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/tailrace-hydro/tailrace/internal/words"
)

// language is the language that cmd should write in: --lang, else the locale's.
func language(cmd *cobra.Command) words.Lang {
	tag := cmp.Or(cmd.Flag("lang").Value.String(), os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG"))
	if tag == "" {
		tag = systemLocale()
	}
	lang, _ := words.ParseLang(tag) // English stands in for a locale that we do not speak
	return lang
}

func addLanguageFlag(root *cobra.Command) {
	check := func(tag string) error {
		if _, known := words.ParseLang(tag); !known {
			return errors.New("choose en (English) or zh (中文)")
		}
		return nil
	}
	root.PersistentFlags().Var(&parsedFlag{kind: "en|zh", parse: check}, "lang", "language of tables, reports and problems in a case (default: the locale's)")
	completeWith(root, "lang", "en", "zh")
}
