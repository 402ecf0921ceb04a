package heap

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
)

var allocated []byte

// This fails if a release of Go no longer reuses the freed part of the heap first.
func TestNewMemoryMayHaveHugePages(t *testing.T) {
	if !preferHugePages(ballast) {
		t.Skip("this kernel has no huge pages")
	}
	allocated = make([]byte, 8<<20)
	address := reflect.ValueOf(&allocated[len(allocated)/2]).Pointer()
	mappings, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	inside := false
	for line := range strings.Lines(string(mappings)) {
		var from, to uintptr
		if _, err := fmt.Sscanf(line, "%x-%x", &from, &to); err == nil {
			inside = from <= address && address < to
		}
		if inside && strings.HasPrefix(line, "VmFlags:") && slices.Contains(strings.Fields(line), "hg") {
			return
		}
	}
	t.Errorf("the memory at %#x is not marked for huge pages", address)
}
