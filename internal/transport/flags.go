package transport

import (
	"os"
	"strings"

	"github.com/spf13/pflag"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// Flags registers --tls-ca, --server-name, --client-cert, --client-key and
// --token-file, each after the prefix, and takes Token from TAILRACE_TOKEN (with
// the prefix too). Insecure is left to the caller: one --insecure serves a whole
// program.
func (c *Credentials) Flags(flags *pflag.FlagSet, prefix string) {
	c.flagPrefix = prefix
	variable := Variable(prefix + "token")
	c.Token = Secret(os.Getenv(variable))
	flags.StringVar(&c.CAFile, prefix+"tls-ca", "", "connect with TLS, trusting the authorities in this PEM `FILE`")
	flags.StringVar(&c.ServerName, prefix+"server-name", "", "connect with TLS, expecting this `NAME` in the certificate")
	flags.StringVar(&c.CertFile, prefix+"client-cert", "", "present the certificate in this PEM `FILE`")
	flags.StringVar(&c.KeyFile, prefix+"client-key", "", "PEM `FILE` with that certificate's key")
	flags.StringVar(&c.TokenFile, prefix+"token-file", "", "send the token in this `FILE` (or set "+variable+")")
}

// Variable names a flag's environment variable: TAILRACE_DATA_DIR for data-dir.
func Variable(flag string) string {
	return "TAILRACE_" + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))
}

// FlagsFromEnvironment gives each flag that was not on the command line the
// value of its variable, if that is not empty.
func FlagsFromEnvironment(flags *pflag.FlagSet) error {
	var problems invalid.List
	flags.VisitAll(func(f *pflag.Flag) {
		value := os.Getenv(Variable(f.Name))
		// TAILRACE_VERSION is a likely name for an image's tag, so it must not mean --version.
		commandLineOnly := f.Name == "help" || f.Name == "version"
		if f.Changed || value == "" || commandLineOnly {
			return
		}
		if err := flags.Set(f.Name, value); err != nil {
			problems.Add(Variable(f.Name), i18n.Of(err))
		}
	})
	return problems.Err()
}
