package cli

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tailrace-hydro/tailrace/services/internal/testutil/proctest"
)

// serve runs the command until the test ends, and returns the address that it prints.
func serve(t *testing.T, args ...string) string {
	t.Helper()
	ctx, stop := context.WithCancel(context.Background())
	printed, stdout := io.Pipe()
	ended := make(chan int, 1)
	go func() {
		defer stdout.Close()
		ended <- Run(ctx, append([]string{"serve"}, args...), stdout, t.Output())
	}()
	t.Cleanup(func() {
		if stop(); <-ended != exitOK {
			t.Error("serve did not end cleanly")
		}
	})
	line, err := bufio.NewReader(printed).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	return regexp.MustCompile(`http://127\.0\.0\.1:\d+/`).FindString(line)
}

func pageAt(t *testing.T, url string) string {
	t.Helper()
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	page, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func TestServeNeedsNoSetUp(t *testing.T) {
	dir := t.TempDir()
	opened := filepath.Join(dir, "opened")
	if err := os.WriteFile(filepath.Join(dir, "xdg-open"), []byte("#!/bin/sh\necho \"$1\" >>'"+opened+"'\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	for name, value := range map[string]string{"PATH": dir, "DISPLAY": ":9", "XDG_DATA_HOME": dir, "TAILRACE_TOKEN": ""} {
		t.Setenv(name, value)
	}

	quiet := serve(t, "--no-browser", "--lang", "zh", "--data-dir", t.TempDir())
	plain := serve(t) // the usual port is taken by now
	if !strings.Contains(pageAt(t, quiet), `<html lang="zh">`) || !strings.Contains(pageAt(t, plain), `<html lang="en">`) {
		t.Error("want a Chinese and an English page")
	}
	proctest.Eventually(t, "the browser is given the second address alone", func() bool {
		urls, _ := os.ReadFile(opened) // it may not be there yet
		return string(urls) == plain+"\n"
	})

	if got := tailrace(t, "serve", "--no-browser"); got.code != exitFailure || !strings.Contains(got.stderr, "--data-dir") {
		t.Errorf("on a data folder that is in use: %+v", got)
	}
}

func TestServeGuards(t *testing.T) {
	if got := tailrace(t, "serve", "--http", ":0"); got.code != exitBadInput || !strings.Contains(got.stderr, "tailrace-optimizer") {
		t.Errorf("beyond loopback: %+v", got)
	}
	t.Setenv("TAILRACE_TOKEN", "right")
	url := serve(t, "--no-browser", "--http", "127.0.0.1:0", "--data-dir", t.TempDir())
	if strings.Contains(pageAt(t, url), "<html") || !strings.Contains(pageAt(t, strings.Replace(url, "//", "//me:right@", 1)), "<html") {
		t.Error("want the page with the token, and not without it")
	}
}
