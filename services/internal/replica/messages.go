package replica

import "github.com/tailrace-hydro/tailrace/internal/i18n"

var (
	msgModelFirst = i18n.Define("replica.model_first",
		"the first message of the stream must be the model",
		"流的第一条消息必须是模型")
	msgBatchesOnly = i18n.Define("replica.batches_only",
		"every message after the model must be a batch; open another stream for another model",
		"模型之后的每条消息都必须是候选方案批次；如需换用模型，请另开一条流")
	msgBatchTooLarge = i18n.Define("replica.batch_too_large",
		"holds %d candidates and the limit is %d; send several batches",
		"含 %d 个候选方案，上限为 %d；请分批发送")
)
