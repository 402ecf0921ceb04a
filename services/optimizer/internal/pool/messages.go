package pool

import "github.com/tailrace-hydro/tailrace/internal/i18n"

var (
	msgBadReplicaAddress = i18n.Define("pool.bad_replica_address",
		"%q is neither HOST:PORT nor dns:///NAME:PORT",
		"%q 既不是 HOST:PORT 也不是 dns:///NAME:PORT")
	msgNegativeWait = i18n.Define("pool.negative_wait",
		"--simulator-wait and --simulator-poll must not be negative",
		"--simulator-wait 和 --simulator-poll 不能为负值")
	msgRaggedBatch = i18n.Define("pool.ragged_batch",
		"%d targets and %d objectives do not make whole candidates of %d and %d",
		"%d 个目标电量和 %d 个目标函数值不能组成整数个候选方案（每个应为 %d 个和 %d 个）")
)
