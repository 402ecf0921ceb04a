package words

import v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"

// What is said about jobs.
var (
	Job       = Message{"Job", "任务"}
	State     = Message{"State", "状态"}
	Submitted = Message{"Submitted", "提交时间"}
	RequestID = Message{"Request id", "请求编号"}
	NoJobs    = Message{"There are no jobs.", "没有任务。"}
)

// JobState names the stage that a job is in.
func (l Lang) JobState(state v1.JobState) string {
	switch state {
	case v1.JobState_JOB_STATE_QUEUED:
		return l.Say(Message{"queued", "排队中"})
	case v1.JobState_JOB_STATE_RUNNING:
		return l.Say(Message{"running", "计算中"})
	case v1.JobState_JOB_STATE_SUCCEEDED:
		return l.Say(Message{"succeeded", "已完成"})
	case v1.JobState_JOB_STATE_FAILED:
		return l.Say(Message{"failed", "失败"})
	case v1.JobState_JOB_STATE_CANCELLED:
		return l.Say(Message{"cancelled", "已取消"})
	default:
		return state.String()
	}
}
