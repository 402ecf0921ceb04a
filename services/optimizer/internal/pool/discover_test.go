package pool

import (
	"net"
	"net/netip"
	"sync/atomic"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus/testutil"
	"golang.org/x/net/dns/dnsmessage"

	"github.com/tailrace-hydro/tailrace/internal/transport"
	simulator "github.com/tailrace-hydro/tailrace/services/internal/replica"
	"github.com/tailrace-hydro/tailrace/services/internal/server"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/proctest"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/servertest"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/testcert"
)

// A nameServer answers every A query with its addresses, or fails if it has none.
type nameServer struct {
	net.PacketConn
	addresses atomic.Pointer[[]string]
}

func startNameServer(t *testing.T, addresses ...string) *nameServer {
	conn, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	s := &nameServer{PacketConn: conn}
	s.set(addresses...)
	go func() {
		for packet := make([]byte, 1500); ; {
			n, from, err := conn.ReadFrom(packet)
			if err != nil {
				return
			}
			_, _ = conn.WriteTo(s.answer(packet[:n]), from)
		}
	}()
	return s
}

func (s *nameServer) set(addresses ...string) { s.addresses.Store(&addresses) }

func (s *nameServer) answer(query []byte) []byte {
	var m dnsmessage.Message
	if m.Unpack(query) != nil {
		return nil
	}
	m.Response, m.Authoritative, m.Additionals = true, true, nil
	addresses := *s.addresses.Load()
	if len(addresses) == 0 {
		m.RCode = dnsmessage.RCodeServerFailure
	}
	for _, address := range addresses {
		if q := m.Questions[0]; q.Type == dnsmessage.TypeA {
			m.Answers = append(m.Answers, dnsmessage.Resource{
				Header: dnsmessage.ResourceHeader{Name: q.Name, Class: q.Class},
				Body:   &dnsmessage.AResource{A: netip.MustParseAddr(address).As4()},
			})
		}
	}
	packet, _ := m.Pack()
	return packet
}

func TestPoolFollowsDNSInMidRunOverTLS(t *testing.T) {
	if l, err := net.Listen("tcp", "127.0.0.2:0"); err != nil {
		t.Skipf("this system has only one loopback address: %v", err)
	} else {
		l.Close()
	}
	authority := testcert.NewAuthority(t)
	pair, client := authority.Issue(t, "replicas.test"), authority.Issue(t)
	replicaAt := func(address string) string {
		security := server.Security{CertFile: pair.CertFile, KeyFile: pair.KeyFile, ClientCAFile: authority.CertFile}
		return servertest.Start(t, server.Config{Listen: address, Security: security}, simulator.Register).Addr("grpc")
	}
	first := replicaAt("127.0.0.2:0")
	_, port, _ := net.SplitHostPort(first)
	second := replicaAt("127.0.0.3:" + port)

	dns := startNameServer(t)
	p := newPool(t, Config{
		Poll:        20 * time.Millisecond,
		Credentials: transport.Credentials{CAFile: authority.CertFile, CertFile: client.CertFile, KeyFile: client.KeyFile},
	}, "dns://"+dns.LocalAddr().String()+"/replicas.test:"+port)
	size := func() float64 { return testutil.ToFloat64(p.metrics.replicas) }
	tr := open(t, p)

	dns.set("127.0.0.2")
	tr.search(50)

	dns.set("127.0.0.2", "127.0.0.3")
	proctest.Eventually(t, "the new replica works", func() bool { tr.search(50); return p.scored(second) > 0 })

	dns.set()
	proctest.Eventually(t, "a look-up fails", func() bool { return p.lookUpFailure.Load() != nil })
	if tr.search(50); size() != 2 {
		t.Errorf("with DNS down the pool has %v replicas, want both", size())
	}

	dns.set("127.0.0.3")
	proctest.Eventually(t, "the first replica leaves", func() bool { tr.search(50); return size() == 1 })
	if tr.search(50); p.scored(first) != 0 {
		t.Error("a replica that has left still has work or metrics")
	}
}
