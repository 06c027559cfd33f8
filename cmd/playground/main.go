// Playground writes a static site on which denote runs in the browser, and can
// serve it on the loopback address. Run it inside a clone of the module:
//
//	go run ./cmd/playground -o DIR [--serve]
package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/signal"
	"strconv"
	"time"

	"github.com/alecthomas/kong"
)

type options struct {
	Output string `short:"o" placeholder:"DIR" help:"Write the site to DIR. With --serve, the default is a temporary folder."`
	Serve  bool   `help:"Then serve it on 127.0.0.1, until Ctrl-C."`
	Port   uint16 `default:"8080" placeholder:"N" help:"The port to serve on: 8080 by default, or 0 for any that is free."`
}

func (o options) Validate() error {
	if o.Output == "" && !o.Serve {
		return errors.New("give -o DIR, --serve, or both")
	}
	return nil
}

func main() {
	var o options
	command := kong.Parse(&o, kong.Name("playground"), kong.Description("Writes a static site on which denote runs in the browser."))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := o.run(ctx)
	stop()
	command.FatalIfErrorf(err)
}

func (o options) run(ctx context.Context) (err error) {
	dir := o.Output
	if dir == "" {
		if dir, err = os.MkdirTemp("", "denote-playground"); err != nil {
			return err
		}
		defer os.RemoveAll(dir)
	}
	size, err := writeSite(ctx, dir)
	if err != nil {
		return err
	}
	fmt.Printf("wrote %s, %.1f MB\n", dir, float64(size)/1e6)
	if !o.Serve {
		return nil
	}
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(int(o.Port))))
	if err != nil {
		return fmt.Errorf("%w; choose another --port", err)
	}
	fmt.Printf("serving http://%s/ until Ctrl-C\n", listener.Addr())
	return serve(ctx, listener, dir)
}

// serve serves a folder until ctx ends.
func serve(ctx context.Context, listener net.Listener, dir string) error {
	server := &http.Server{Handler: http.FileServer(http.Dir(dir)), ReadHeaderTimeout: time.Minute}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
