package heap

import (
	"os"
	"runtime"
	"testing"
)

func TestOnlyTheBallastStaysAndTheCollectorRuns(t *testing.T) {
	if os.Getenv("GOGC") != "" {
		t.Skip("GOGC is set")
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	if memory.HeapAlloc < ballastBytes || memory.HeapAlloc >= hugeBytes {
		t.Errorf("the heap holds %d bytes", memory.HeapAlloc)
	}
	if memory.NextGC < 2*ballastBytes || memory.NextGC > 3*ballastBytes {
		t.Errorf("the next collection is at %d bytes, want a little over twice the ballast", memory.NextGC)
	}
}
