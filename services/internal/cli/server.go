package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/transport"
	"github.com/tailrace-hydro/tailrace/pkg/client"
)

// serverFlags say which optimizer to call, if any, and how.
type serverFlags struct {
	address     string
	credentials transport.Credentials
}

// addServerFlags adds --server and the flags for TLS and tokens.
func addServerFlags(cmd *cobra.Command) *serverFlags {
	f, flags := new(serverFlags), cmd.Flags()
	flags.StringVar(&f.address, "server", "", "call the optimizer at `HOST:PORT`")
	f.credentials.Flags(flags, "")
	flags.BoolVar(&f.credentials.Insecure, "insecure", false, "allow a server beyond this machine without TLS or proof of identity")
	return f
}

// connect returns a client that the caller must close; nil without --server.
func (f *serverFlags) connect() (*client.Client, error) {
	c := f.credentials
	if f.address == "" {
		hasConnectionFlags := c.Insecure || cmp.Or(c.CAFile, c.ServerName, c.CertFile, c.KeyFile, c.TokenFile) != ""
		if hasConnectionFlags {
			return nil, invalid.New("--server", msgConnectWithoutServer)
		}
		return nil, nil
	}
	if _, _, err := transport.SplitAddress("--server", f.address); err != nil {
		return nil, err
	}
	return client.New(f.address, client.Options{
		CAFile: c.CAFile, ServerName: c.ServerName, CertFile: c.CertFile, KeyFile: c.KeyFile,
		Token: string(c.Token), TokenFile: c.TokenFile, Insecure: c.Insecure,
	})
}
