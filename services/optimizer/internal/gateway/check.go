package gateway

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"unicode/utf8"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/tailrace-hydro/tailrace/internal/transport"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// checkURL refuses the parameters that the gateway would drop in silence: a
// submission with ?request_id= would not be safe to retry.
func checkURL(r *http.Request) error {
	query, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil || !utf8.ValidString(r.URL.Path) || !utf8.ValidString(fmt.Sprint(query)) {
		return status.Error(codes.InvalidArgument, "the URL must be escaped as UTF-8")
	}
	fields := (&v1.ListJobsRequest{}).ProtoReflect().Descriptor().Fields()
	isListJobs := r.Method == http.MethodGet && r.URL.Path == "/v1/jobs"
	for name := range query {
		known := fields.ByTextName(name) != nil || fields.ByJSONName(name) != nil
		if !known || !isListJobs {
			return status.Errorf(codes.InvalidArgument,
				"unknown URL parameter %.80q: GET /v1/jobs takes page_size and page_token, and other fields go in the body", name)
		}
	}
	return nil
}

// loadBody reads the body into memory, and refuses one that is too large to decode.
func loadBody(r *http.Request) (httpStatus int, err error) {
	var body []byte
	if r.ContentLength <= transport.MaxRequestBytes {
		body, err = io.ReadAll(r.Body) // the server cuts it off at the limit
	}
	switch _, cutOff := errors.AsType[*http.MaxBytesError](err); {
	case cutOff || r.ContentLength > transport.MaxRequestBytes:
		return http.StatusRequestEntityTooLarge, status.Errorf(codes.ResourceExhausted,
			"the request is over the limit of %d bytes", transport.MaxRequestBytes)
	case err != nil:
		return http.StatusBadRequest, status.Errorf(codes.InvalidArgument, "the request cannot be read: %v", err)
	case countParts(body) > transport.MaxRequestParts:
		return http.StatusRequestEntityTooLarge, status.Errorf(codes.ResourceExhausted,
			"the request has too many parts: the limit is %d listed or empty objects", transport.MaxRequestParts)
	}
	r.Body = io.NopCloser(bytes.NewReader(body))
	return http.StatusOK, nil
}

// countParts counts the objects that are empty or follow another in a list. They
// take three bytes in JSON and hundreds once decoded.
func countParts(body []byte) (parts int) {
	var previous byte
	for _, b := range body {
		followsAnother := previous == ',' && b == '{'
		isEmpty := previous == '{' && b == '}'
		if followsAnother || isEmpty {
			parts++
		}
		if b > ' ' {
			previous = b
		}
	}
	return parts
}
