//go:build !windows

package cli

// systemLocale is empty: on these systems the environment says it all.
func systemLocale() string { return "" }
