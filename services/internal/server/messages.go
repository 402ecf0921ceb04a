package server

import "github.com/tailrace-hydro/tailrace/internal/i18n"

var (
	msgBadLogLevel = i18n.Define("server.bad_log_level",
		"%q is not one of debug, info, warn and error",
		"%q 不是 debug、info、warn、error 之一")
	msgBadLogFormat = i18n.Define("server.bad_log_format",
		"%q is neither json nor text",
		"%q 既不是 json 也不是 text")
	msgSeeHelp          = i18n.Define("server.see_help", "%v; see %s --help", "%v；详见 %s --help")
	msgClientCANeedsTLS = i18n.Define("server.client_ca_needs_tls",
		"client certificates need TLS: add --tls-cert and --tls-key",
		"客户端证书需要 TLS；请加 --tls-cert 和 --tls-key")
	msgNeedsTLS = i18n.Define("server.needs_tls",
		"%s is not a loopback address, so it needs TLS (--tls-cert and --tls-key) with --token-file or --client-ca; "+
			"on a network you trust, pass --insecure",
		"%s 不是本机回环地址，须使用 TLS（--tls-cert 和 --tls-key）并提供 --token-file 或 --client-ca；若网络可信，可加 --insecure")
	msgCountNotPositive = i18n.Define("server.count_not_positive",
		"must be above 0, not %d",
		"须大于 0，当前为 %d")
	msgTimeNotPositive = i18n.Define("server.time_not_positive",
		"must be above 0, not %v",
		"须大于 0，当前为 %v")
)
