// Package version names this build of Tailrace.
package version

// Version is the program's version. Release builds set it with the linker.
var Version = "0.1.0"
