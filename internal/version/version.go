// Package version names this release of Tailrace.
package version

// Version is the release's number.
const Version = "1.0.0"
