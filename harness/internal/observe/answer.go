// Package observe holds what a run saw of an endpoint, before any grading.
package observe

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/wssconform/wssconform/harness/result"
	"github.com/wssconform/wssconform/internal/wssc"
	"github.com/wssconform/wssconform/reference/spec"
)

// A Reach says how far an exchange got.
type Reach int

// How far an exchange can get.
const (
	Unsent       Reach = iota
	NotConnected       // refused, unknown host, or no TLS
	TimedOut
	Dropped
	Replied
)

// An Answer is an exchange with what it shows. No text in it holds a secret of the target.
type Answer struct {
	result.Exchange
	Observed result.Observation
	Reach    Reach
	// OneWay says that the acceptance is only an empty reply, which an endpoint that withholds its faults gives to any message.
	OneWay bool
	// Unmatched is the status of a reply that shows neither, and that a matcher could grade. Bare says that it is not SOAP.
	Unmatched int
	Bare      bool
	// Matched says that the target lists the reply as a rejection.
	Matched bool
	// Count is the number at the target's counter, if Counted says that an acceptance has one.
	Count   int64
	Counted bool
	// RetryAfter is the pause that the reply asked for. PutOff says that it did so in place of looking at the message.
	RetryAfter time.Duration
	PutOff     bool
	// Ended is when the exchange was over.
	Ended time.Time
	// Detail is the text of the fault's detail.
	Detail string
	// Leak names what a refusal gave away, and Unconfirmed what is wrong with the confirmations of an acceptance.
	Leak        string
	Unconfirmed error
	// Context is the security context that the reply issued. It holds a key, and is dropped when it is cancelled.
	Context *wssc.Context
}

// ErrUncheckable marks a reply that may well be right, in a form that the harness cannot read.
var ErrUncheckable = errors.New("its SignatureConfirmation cannot be checked")

// Summary says in a few words what became of the message.
func (a Answer) Summary() string {
	const most = 400
	text := "accepted"
	switch {
	case a.Observed == result.Rejected && a.Fault != nil:
		text = "refused with " + a.Fault.Describe()
	case a.Observed == result.Rejected:
		text = "refused with " + a.Response.Line
	case a.Observed != result.Accepted:
		text = a.Error
	}
	if len(text) > most {
		return strings.ToValidUTF8(text[:most], "") + "..."
	}
	return text
}

// TakeAsRefusal reads an HTTP error without SOAP as a refusal, unless it speaks of the connection or the load.
// It is for messages that such an error answers well enough. Like any refusal, it counts only between good controls.
func (a *Answer) TakeAsRefusal(serverErrorToo bool) {
	status := a.Unmatched
	aboutTheMessage := status/100 == 4 && status != requestTimeout || serverErrorToo && status == internalServerError
	if a.Observed == result.Unanswered && a.Bare && aboutTheMessage {
		a.Observed, a.Error = result.Rejected, ""
		a.Fault = &result.Fault{Namespace: result.StatusNamespace, Code: strconv.Itoa(status), Reason: "no SOAP fault"}
	}
}

const requestTimeout, internalServerError = 408, 500

// MayBeTheApplications reports whether the refusal could be an error of the application, which a message meets after security has let it in.
func (a Answer) MayBeTheApplications() bool {
	return a.Observed == result.Rejected && !a.Matched && a.Fault != nil && !a.Fault.OfSecurity() && ClassOf(*a.Fault) == "Receiver"
}

// ClassOf is the outermost code of a fault, by its name in SOAP 1.2.
func ClassOf(f result.Fault) spec.FaultCode {
	switch class, _, _ := strings.Cut(f.Names()[0].Code, "."); class {
	case "Client":
		return "Sender"
	case "Server":
		return "Receiver"
	default:
		return spec.FaultCode(class)
	}
}
