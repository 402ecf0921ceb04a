//go:build !linux

package heap

func preferHugePages([]byte) bool { return false }
