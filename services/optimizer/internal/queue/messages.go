package queue

import "github.com/tailrace-hydro/tailrace/internal/i18n"

var (
	msgRequestIDTooLong = i18n.Define("queue.request_id_too_long",
		"it is %d bytes long; use at most %d",
		"长 %d 字节；最多 %d 字节")
	msgNegativePageSize = i18n.Define("queue.negative_page_size",
		"%d is negative; give 1 to %d, or 0 for %d",
		"%d 为负值；请给出 1 至 %d，或填 0 表示 %d")
	msgForeignPageToken = i18n.Define("queue.foreign_page_token",
		"this server did not give it; pass a next_page_token, or none for the first page",
		"不是本服务给出的；请传入 next_page_token，查第一页则不传")
)
