// Package version names this release of Tailrace.
package version

// Version is the release's number.
const Version = "0.1.0"
