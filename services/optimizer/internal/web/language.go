package web

import (
	"net/http"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
)

// languageCookie is where the page's switch keeps the user's choice.
const languageCookie = "tailrace_lang"

// initialLanguage is the language that the page opens in: that of the address, the
// server, the switch or the browser, in this order.
func (p *page) initialLanguage(r *http.Request) i18n.Lang {
	tags := []string{r.URL.Query().Get("lang"), p.language}
	if cookie, err := r.Cookie(languageCookie); err == nil {
		tags = append(tags, cookie.Value)
	}
	for accepted := range strings.SplitSeq(r.Header.Get("Accept-Language"), ",") { // browsers list the best first
		tag, _, _ := strings.Cut(accepted, ";")
		tags = append(tags, strings.TrimSpace(tag))
	}
	for _, tag := range tags {
		if lang, known := i18n.ParseLang(tag); known {
			return lang
		}
	}
	return i18n.English
}

// languageOf is the language that the page names in each of its requests.
func languageOf(r *http.Request) i18n.Lang {
	lang, _ := i18n.ParseLang(r.URL.Query().Get("lang")) // English if there is none
	return lang
}
