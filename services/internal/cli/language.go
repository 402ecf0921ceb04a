package cli

import (
	"cmp"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
)

// language is the language that cmd should write in: --lang, else the locale's.
func language(cmd *cobra.Command) i18n.Lang { return languageOrLocale(cmd.Flag("lang").Value.String()) }

// languageFromArgs finds --lang in the raw arguments, since cobra stops parsing at
// a bad flag and may not have read it.
func languageFromArgs(args []string) i18n.Lang {
	var tag string
	for i, arg := range args {
		if value, ok := strings.CutPrefix(arg, "--lang="); ok {
			tag = value
		} else if arg == "--lang" && i+1 < len(args) {
			tag = args[i+1]
		}
	}
	return languageOrLocale(tag)
}

// languageOrLocale is the language of a tag, or of the locale if the tag is empty.
func languageOrLocale(tag string) i18n.Lang {
	tag = cmp.Or(tag, os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG"))
	if tag == "" {
		tag = systemLocale()
	}
	lang, _ := i18n.ParseLang(tag) // English stands in for a locale that we do not speak
	return lang
}

func addLanguageFlag(root *cobra.Command) {
	check := func(tag string) error {
		if _, known := i18n.ParseLang(tag); !known {
			return msgChooseLanguage.Err()
		}
		return nil
	}
	value := &parsedFlag{kind: "en|zh", parse: check}
	root.PersistentFlags().Var(value, "lang", "language of tables, reports and errors (default: the locale's)")
	completeWith(root, "lang", "en", "zh")
}
