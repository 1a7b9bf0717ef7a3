package web_test

import (
	"bytes"
	"io"
	"mime/quotedprintable"
	"net"
	"net/mail"
	"net/textproto"
	"strings"
	"sync"
	"testing"

	"github.com/recalled/recalled/internal/testenv"
)

type letter struct{ to, subject, body string }

// inbox is an SMTP server on loopback.
type inbox struct {
	t   *testing.T
	url string

	mu     sync.Mutex
	unread [][]byte
}

func newInbox(t *testing.T) *inbox {
	listener := testenv.Must(new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0"))(t)
	t.Cleanup(func() { listener.Close() })
	in := &inbox{t: t, url: "smtp+plain://" + listener.Addr().String()}
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			in.converse(textproto.NewConn(conn))
		}
	}()
	return in
}

func (in *inbox) converse(conn *textproto.Conn) {
	defer conn.Close()
	for reply := "220 ready"; conn.PrintfLine("%s", reply) == nil; {
		command, err := conn.ReadLine()
		switch reply = "250 ok"; {
		case err != nil:
			return
		case command == "QUIT":
			reply = "221 bye"
		case command == "DATA" && conn.PrintfLine("354 go on") == nil:
			text, _ := conn.ReadDotBytes() // A cut message fails when it is read.
			in.mu.Lock()
			in.unread = append(in.unread, text)
			in.mu.Unlock()
		}
	}
}

// next returns the oldest unread mail, which must be to that address and about that subject.
func (in *inbox) next(to, subject string) letter {
	in.t.Helper()
	var text []byte
	testenv.Eventually(in.t, "mail to "+to, func() bool {
		in.mu.Lock()
		defer in.mu.Unlock()
		if len(in.unread) > 0 {
			text, in.unread = in.unread[0], in.unread[1:]
		}
		return text != nil
	})
	message := testenv.Must(mail.ReadMessage(bytes.NewReader(text)))(in.t)
	got := letter{message.Header.Get("To"), message.Header.Get("Subject"), string(testenv.Must(io.ReadAll(quotedprintable.NewReader(message.Body)))(in.t))}
	if got.to != "<"+to+">" || !strings.Contains(got.subject, subject) || message.Header.Get("Bcc") != "" {
		in.t.Fatalf("want mail to %s about %q, got:\n%s", to, subject, text)
	}
	return got
}
