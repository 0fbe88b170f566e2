package debug

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"strconv"
	"strings"
)

// localhost is never looked up, since a name can be made to mean anything.
const localhost = "localhost"

// Listen listens at HOST:PORT, which must be on loopback. It also returns the host by which a browser is to ask.
func Listen(ctx context.Context, address string) (listener net.Listener, host string, err error) {
	at, err := loopback(address)
	if err != nil {
		return nil, "", err
	}
	if listener, err = new(net.ListenConfig).Listen(ctx, "tcp", at.String()); err != nil {
		return nil, "", err
	}
	name, port, _ := net.SplitHostPort(listener.Addr().String())
	if strings.HasPrefix(address, localhost+":") {
		name = localhost
	}
	return listener, strings.TrimSuffix(net.JoinHostPort(name, port), ":80"), nil // a browser leaves out the usual port
}

// loopback reads HOST:PORT, and refuses one that another machine could reach.
func loopback(address string) (netip.AddrPort, error) {
	name, digits, err := net.SplitHostPort(address)
	if err != nil {
		return netip.AddrPort{}, fmt.Errorf("cannot listen at %q: it is not HOST:PORT", address)
	}
	if name == "" || name == localhost {
		name = "127.0.0.1"
	}
	ip, err := netip.ParseAddr(name)
	if err != nil || !ip.IsLoopback() || ip.Zone() != "" {
		return netip.AddrPort{}, fmt.Errorf("cannot listen at %s: the debugger listens only on loopback, such as localhost or 127.0.0.1", address)
	}
	port, err := strconv.ParseUint(digits, 10, 16)
	if err != nil {
		return netip.AddrPort{}, fmt.Errorf("cannot listen at %s: the port is not a number from 0 to 65535", address)
	}
	return netip.AddrPortFrom(ip.Unmap(), uint16(port)), nil
}
