// Package servertest runs servers within a test's process, on real loopback sockets.
package servertest

import (
	"cmp"
	"context"
	"io"
	"net/http"
	"sync"
	"testing"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"
	"google.golang.org/grpc"

	"github.com/tailrace-hydro/tailrace/internal/transport"
	"github.com/tailrace-hydro/tailrace/services/internal/server"
)

// A Server is running until Stop is called or the test ends.
type Server struct {
	*server.Server
	// Logs holds all that it has logged.
	Logs *observer.ObservedLogs
	// Stop drains it, and returns once it has stopped.
	Stop func()
}

// Start runs a server that setUp has added services to, by default on a free port.
func Start(t testing.TB, c server.Config, setUp func(*server.Server)) *Server {
	t.Helper()
	c.Listen = cmp.Or(c.Listen, "127.0.0.1:0")
	core, logs := observer.New(zap.InfoLevel)
	s, err := server.New(c, zap.New(core))
	if err != nil {
		t.Fatal(err)
	}
	setUp(s)
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- s.Run(ctx) }()
	stop := sync.OnceFunc(func() {
		cancel()
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(stop)
	return &Server{Server: s, Logs: logs, Stop: stop}
}

// Dial returns a connection that is closed when the test ends.
func Dial(t testing.TB, address string, c transport.Credentials) *grpc.ClientConn {
	t.Helper()
	conn, err := transport.Dial(address, c)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	return conn
}

// Metrics are counters and gauges by name. One with labels is also listed under
// "name value" for each label's value, and the bare name has the sum.
type Metrics map[string]float64

// ParseMetrics reads Prometheus's text format.
func ParseMetrics(t testing.TB, text io.Reader) Metrics {
	t.Helper()
	parser := expfmt.NewTextParser(model.UTF8Validation)
	families, err := parser.TextToMetricFamilies(text)
	if err != nil {
		t.Fatal(err)
	}
	metrics := Metrics{}
	for name, family := range families {
		for _, m := range family.GetMetric() {
			value := m.GetCounter().GetValue() + m.GetGauge().GetValue()
			metrics[name] += value
			for _, label := range m.GetLabel() {
				metrics[name+" "+label.GetValue()] += value
			}
		}
	}
	return metrics
}

// Scrape fetches and reads the metrics served in plain text at HOST:PORT.
func Scrape(t testing.TB, address string) Metrics {
	t.Helper()
	client := http.Client{Transport: &http.Transport{DisableKeepAlives: true}}
	response, err := client.Get("http://" + address + "/metrics")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	return ParseMetrics(t, response.Body)
}
