package cli

import "golang.org/x/sys/windows"

// systemLocale names the user's display language, which Windows keeps outside
// the environment.
func systemLocale() string {
	tags, err := windows.GetUserPreferredUILanguages(windows.MUI_LANGUAGE_NAME)
	if err != nil || len(tags) == 0 {
		return ""
	}
	return tags[0]
}
