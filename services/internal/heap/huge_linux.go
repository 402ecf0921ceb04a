package heap

import "syscall"

// preferHugePages asks for pages of 2 MB behind some memory, and reports whether the system has them.
func preferHugePages(memory []byte) bool {
	return syscall.Madvise(memory, syscall.MADV_HUGEPAGE) == nil
}
