package pool

import (
	"context"
	"net"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/transport"
)

const lookUpTimeout = 3 * time.Second

// A source is one entry of Config.Simulators.
type source struct {
	host, port string
	resolver   *net.Resolver // nil for a fixed address
	addresses  []string      // from the last look-up that worked
	failure    error         // of the last look-up
}

func parseSources(list string) ([]*source, error) {
	var sources []*source
	for entry := range strings.SplitSeq(list, ",") {
		s := &source{}
		address, isDNS := strings.CutPrefix(strings.TrimSpace(entry), "dns://")
		if isDNS {
			var server string
			server, address, _ = strings.Cut(address, "/")
			s.resolver = resolverAt(server)
		}
		var err error
		if s.host, s.port, err = transport.SplitAddress("", address); err != nil || s.host == "" || s.port == "0" {
			return nil, invalid.New("--simulators", msgBadReplicaAddress.With(entry))
		}
		if !isDNS {
			s.addresses = []string{address}
		}
		sources = append(sources, s)
	}
	return sources, nil
}

// resolverAt asks the given DNS server, or with "" the system's.
func resolverAt(server string) *net.Resolver {
	if server == "" {
		return net.DefaultResolver
	}
	if _, _, err := net.SplitHostPort(server); err != nil {
		server = net.JoinHostPort(strings.Trim(server, "[]"), "53")
	}
	return &net.Resolver{PreferGo: true, Dial: func(ctx context.Context, network, _ string) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, network, server)
	}}
}

// lookUp refreshes a dns source. If it fails the addresses stay as they were,
// since replicas go on working while DNS is down.
func (s *source) lookUp(ctx context.Context) {
	if s.resolver == nil {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, lookUpTimeout)
	defer cancel()
	var ips []netip.Addr
	if ips, s.failure = s.resolver.LookupNetIP(ctx, "ip", s.host); s.failure != nil {
		return
	}
	// On a dual-stack network each replica has an address of both kinds.
	hasIPv4 := slices.ContainsFunc(ips, func(ip netip.Addr) bool { return ip.Unmap().Is4() })
	s.addresses = nil
	for _, ip := range ips {
		if ip = ip.Unmap(); ip.Is4() == hasIPv4 {
			s.addresses = append(s.addresses, net.JoinHostPort(ip.String(), s.port))
		}
	}
}
