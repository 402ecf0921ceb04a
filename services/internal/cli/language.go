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
	root.PersistentFlags().Var(new(languageFlag), "lang", "language of tables and reports (default: the locale's)")
	completeWith(root, "lang", "en", "zh")
}

// languageFlag is the value of --lang; empty if it was not given.
type languageFlag string

func (f *languageFlag) String() string { return string(*f) }

func (*languageFlag) Type() string { return "en|zh" }

func (f *languageFlag) Set(tag string) error {
	if _, known := words.ParseLang(tag); !known {
		return errors.New("choose en (English) or zh (中文)")
	}
	*f = languageFlag(tag)
	return nil
}

// completeWith has the shell offer these values for a flag that cmd has.
func completeWith(cmd *cobra.Command, flag string, values ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}
