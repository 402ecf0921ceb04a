package cli

import (
	"fmt"
	"net"
	"os"
	"runtime"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/transport"
	"github.com/tailrace-hydro/tailrace/internal/words"
	"github.com/tailrace-hydro/tailrace/services/optimizer"
)

// defaultPageAddress is tried first, so that a bookmark lasts from day to day.
const defaultPageAddress = "127.0.0.1:8400"

func serveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Open the web page: upload or edit a case, run it, and read the report",
		Long: `Serve starts an optimizer for this machine alone, prints the address of its web
page and opens it in your browser. It runs until Ctrl-C. Jobs are kept, and one
that had not ended goes on at the next start.

To share the page with other machines, run tailrace-optimizer with --http.`,
		Example: "  tailrace serve\n  tailrace serve --lang zh --http 127.0.0.1:9000 --no-browser",
		Args:    cobra.NoArgs,
	}
	var page optimizer.Page
	flags := cmd.Flags()
	flags.StringVar(&page.Address, "http", "", "serve on this loopback `HOST:PORT` (default: "+defaultPageAddress+", or else a free port)")
	flags.StringVar(&page.DataDir, "data-dir", "", "keep jobs in this `DIR` (default: tailrace in the user's data folder)")
	flags.StringVar(&page.TokenFile, "token-file", "", "demand the token in this `FILE` as a password (or set TAILRACE_TOKEN)")
	noBrowser := flags.Bool("no-browser", false, "only print the address")
	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		if page.Address, err = pageAddress(page.Address); err != nil {
			return err
		}
		page.Language = cmd.Flag("lang").Value.String()
		page.Token = os.Getenv(transport.Variable("token"))
		return page.Serve(cmd.Context(), cmd.ErrOrStderr(), func(url string) {
			fmt.Fprintln(cmd.OutOrStdout(), language(cmd).Say(words.Serving, url))
			if !*noBrowser && hasDesktop() {
				go func() { _ = browser.OpenURL(url) }() // failing that, the address has been printed
			}
		})
	}
	return cmd
}

// pageAddress checks the address that was given, or finds one.
func pageAddress(given string) (string, error) {
	if given == "" {
		probe, err := net.Listen("tcp", defaultPageAddress)
		if err != nil {
			return "127.0.0.1:0", nil //nolint:nilerr // any free port will do
		}
		return defaultPageAddress, probe.Close()
	}
	if _, _, err := transport.SplitAddress("--http", given); err != nil {
		return "", err
	}
	if !transport.IsLoopback(given) {
		return "", invalid.New("--http", msgServeNeedsLoopback.With(given))
	}
	return given, nil
}

// hasDesktop is false where opening an address would start a text browser in this terminal.
func hasDesktop() bool {
	alwaysGraphical := runtime.GOOS == "windows" || runtime.GOOS == "darwin"
	hasDisplay := os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != ""
	return alwaysGraphical || hasDisplay || os.Getenv("BROWSER") != ""
}
