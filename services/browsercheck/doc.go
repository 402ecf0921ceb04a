// Package browsercheck drives the web page of bin/tailrace in headless Chromium;
// "make test-browser" runs it. It is a module of its own, so that the browser's
// driver stays out of Tailrace's go.mod.
package browsercheck
