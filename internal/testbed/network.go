package testbed

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"sync"
	"testing"
	"time"
)

// Network is hosts that exist only in memory.
type Network struct {
	mu    sync.Mutex
	hosts map[string]*listener
}

// Listen opens a port on a new host.
func (n *Network) Listen() (net.Listener, error) {
	n.mu.Lock()
	count := len(n.hosts)
	n.mu.Unlock()
	return n.ListenAt(fmt.Sprintf("host%d.test:8080", count)), nil
}

// ListenAt opens a port at an address of the caller's choice.
func (n *Network) ListenAt(address string) net.Listener {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.hosts == nil {
		n.hosts = map[string]*listener{}
	}
	ctx, cancel := context.WithCancel(context.Background())
	n.hosts[address] = &listener{address, make(chan net.Conn), ctx.Done(), cancel}
	return n.hosts[address]
}

// Dial connects to a listener, and is refused by any other address.
func (n *Network) Dial(_ context.Context, _, address string) (net.Conn, error) {
	n.mu.Lock()
	l := n.hosts[address]
	n.mu.Unlock()
	if l != nil {
		near, far := net.Pipe()
		select {
		case l.arrivals <- far:
			return near, nil
		case <-l.closed:
		}
	}
	return nil, fmt.Errorf("dial %s: connection refused", address)
}

type listener struct {
	address  string
	arrivals chan net.Conn
	closed   <-chan struct{}
	stop     func()
}

func (l *listener) Accept() (net.Conn, error) {
	select {
	case conn := <-l.arrivals:
		return conn, nil
	case <-l.closed:
		return nil, net.ErrClosed
	}
}

func (l *listener) Close() error    { l.stop(); return nil }
func (l *listener) Addr() net.Addr  { return l }
func (l *listener) Network() string { return "memory" }
func (l *listener) String() string  { return l.address }

// Serve runs handler at an address until the test ends.
func (n *Network) Serve(t *testing.T, address string, handler http.HandlerFunc) {
	server := &http.Server{Handler: handler, ReadHeaderTimeout: time.Minute}
	go server.Serve(n.ListenAt(address)) //nolint:errcheck // It only ever ends with Close.
	t.Cleanup(func() { _ = server.Close() })
}
