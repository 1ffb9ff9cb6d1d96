package simulator

import (
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"strconv"
	"time"
)

// Fault is something that goes wrong with one call.
type Fault int

// The faults. Before and after refer to the call's effect.
const (
	NoFault Fault = iota
	RateLimited
	ErrorBefore
	ErrorAfter
	DropBefore
	DropAfter
	CutBody
	Stall
	// StaleRead answers a GET as it was last answered, if that was just now.
	StaleRead

	faultCount
)

const maxStaleness = 2 * time.Second

// SetFaults has choose decide the fault for each call. nil means none.
func (s *Simulator) SetFaults(choose func(Call) Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.faults.choose = choose
}

// RandomFaults strikes a share of the calls, in a way that the seed decides.
func RandomFaults(seed uint64, share float64) func(Call) Fault {
	random := rand.New(rand.NewPCG(seed, 0)) //nolint:gosec // It must be repeatable.
	return func(Call) Fault {
		if random.Float64() >= share {
			return NoFault
		}
		return 1 + Fault(random.IntN(int(faultCount)-1))
	}
}

type faults struct {
	choose func(Call) Fault
	recent map[string]pastReply // by target
}

type pastReply struct {
	reply *httptest.ResponseRecorder
	time  time.Time
}

func (f *faults) next(call Call) Fault {
	if f.choose == nil {
		return NoFault
	}
	return f.choose(call)
}

// age swaps in the previous reply for a stale read, and otherwise remembers this one.
func (f *faults) age(call Call, reply *httptest.ResponseRecorder, fault Fault) *httptest.ResponseRecorder {
	if f.choose == nil || call.Method != http.MethodGet {
		return reply
	}
	if past, ok := f.recent[call.Target]; ok && fault == StaleRead && call.Time.Sub(past.time) < maxStaleness {
		return past.reply
	}
	if f.recent == nil {
		f.recent = map[string]pastReply{}
	}
	f.recent[call.Target] = pastReply{reply, call.Time}
	return reply
}

func (f Fault) comesFirst() bool { return f == RateLimited || f == ErrorBefore || f == DropBefore }

// spoil answers in place of the handler, and reports whether it did.
func (f Fault) spoil(w http.ResponseWriter, r *http.Request, reply *httptest.ResponseRecorder) bool {
	switch f {
	case RateLimited:
		w.Header().Set("Retry-After", "1")
		appError(w, http.StatusTooManyRequests, "RateLimit", "Please try again later")
	case ErrorBefore, ErrorAfter:
		writeHTML(w, http.StatusBadGateway)
	case CutBody:
		w.Header().Set("Content-Length", strconv.Itoa(reply.Body.Len()+1))
		w.WriteHeader(reply.Code)
		_, _ = w.Write(reply.Body.Bytes()[:reply.Body.Len()/2])
		_ = http.NewResponseController(w).Flush()
		panic(http.ErrAbortHandler)
	case Stall:
		<-r.Context().Done()
	case DropBefore, DropAfter:
		panic(http.ErrAbortHandler)
	default:
		return false
	}
	return true
}
