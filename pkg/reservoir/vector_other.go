//go:build !amd64 || purego

package reservoir

var useVector = false

func runPlain(_ *plain, lanes uint64) (left, short uint64) { return lanes, 0 }
