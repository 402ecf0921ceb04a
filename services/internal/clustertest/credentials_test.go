package clustertest

import (
	"context"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	reflectionpb "google.golang.org/grpc/reflection/grpc_reflection_v1"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
	"google.golang.org/protobuf/types/known/emptypb"

	"github.com/tailrace-hydro/tailrace/internal/transport"
	"github.com/tailrace-hydro/tailrace/pkg/client"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/proctest"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/servertest"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/testcase"
	"github.com/tailrace-hydro/tailrace/services/internal/testutil/testcert"
)

// listMethods asks a server for its services, and returns all their methods.
func listMethods(t *testing.T, conn *grpc.ClientConn) (methods []string) {
	t.Helper()
	stream, err := reflectionpb.NewServerReflectionClient(conn).ServerReflectionInfo(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	_ = stream.Send(&reflectionpb.ServerReflectionRequest{MessageRequest: &reflectionpb.ServerReflectionRequest_ListServices{}})
	response, err := stream.Recv()
	if err != nil {
		t.Fatal(err)
	}
	for _, service := range response.GetListServicesResponse().GetService() {
		descriptor, err := protoregistry.GlobalFiles.FindDescriptorByName(protoreflect.FullName(service.GetName()))
		if err != nil {
			t.Fatal(err)
		}
		list := descriptor.(protoreflect.ServiceDescriptor).Methods()
		for i := range list.Len() {
			methods = append(methods, "/"+service.GetName()+"/"+string(list.Get(i).Name()))
		}
	}
	return methods
}

// callEmpty sends an empty message to a method of any kind, and returns the code
// of its first answer.
func callEmpty(ctx context.Context, conn *grpc.ClientConn, method string) codes.Code {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stream, err := conn.NewStream(ctx, &grpc.StreamDesc{ClientStreams: true, ServerStreams: true}, method)
	if err == nil {
		_ = stream.SendMsg(&emptypb.Empty{}) // RecvMsg has the reason.
		_ = stream.CloseSend()
		err = stream.RecvMsg(&emptypb.Empty{})
	}
	return status.Code(err)
}

func TestEveryRPCButHealthNeedsCredentialsOnBothHops(t *testing.T) {
	const token = "correct-horse"
	authority := testcert.NewAuthority(t)
	ca, own, friend, stranger := authority.CertFile, authority.Issue(t, "127.0.0.1"), authority.Issue(t), testcert.NewAuthority(t).Issue(t)
	serveTLS := []string{"--tls-cert", own.CertFile, "--tls-key", own.KeyFile, "--simulator-tls-ca", ca}

	for name, test := range map[string]struct {
		demand, present []string // flags of both servers, and of the optimizer
		right, wrong    transport.Credentials
		wrongCode       codes.Code
	}{
		"token": {
			[]string{"TAILRACE_TOKEN=" + token}, []string{"TAILRACE_SIMULATOR_TOKEN=" + token},
			transport.Credentials{CAFile: ca, Token: token}, transport.Credentials{CAFile: ca, Token: "wrong-horse"},
			codes.Unauthenticated,
		},
		"certificate": {
			[]string{"TAILRACE_CLIENT_CA=" + ca},
			[]string{"TAILRACE_SIMULATOR_CLIENT_CERT=" + friend.CertFile, "TAILRACE_SIMULATOR_CLIENT_KEY=" + friend.KeyFile},
			transport.Credentials{CAFile: ca, CertFile: friend.CertFile, KeyFile: friend.KeyFile},
			transport.Credentials{CAFile: ca, CertFile: stranger.CertFile, KeyFile: stranger.KeyFile},
			codes.Unavailable, // The handshake fails, so even health does.
		},
	} {
		t.Run(name, func(t *testing.T) {
			replicas, list := startReplicas(t, 1, append(test.demand, serveTLS[:4]...)...)
			optimizer := startOptimizer(t, list, append(append(test.demand, test.present...), serveTLS...)...)
			via := connect(t, optimizer.Addr("grpc"), client.Options{
				CAFile: ca, Token: string(test.right.Token), CertFile: test.right.CertFile, KeyFile: test.right.KeyFile,
			})
			if _, err := via.Optimize(t.Context(), testcase.Ensemble(t, 1), nil); err != nil {
				t.Fatalf("with the right credentials: %v", err)
			}

			for _, p := range []*proctest.Process{replicas[0], optimizer} {
				dial := func(c transport.Credentials) *grpc.ClientConn { return servertest.Dial(t, p.Addr("grpc"), c) }
				right, wrong, none := dial(test.right), dial(test.wrong), dial(transport.Credentials{CAFile: ca})
				methods := listMethods(t, right)
				if !strings.Contains(strings.Join(methods, " "), "/tailrace.v1.") {
					t.Fatalf("reflection lists only %v", methods)
				}
				for _, method := range methods {
					withRight := callEmpty(t.Context(), right, method)
					withWrong := callEmpty(t.Context(), wrong, method)
					withNone := callEmpty(t.Context(), none, method)
					ok := withRight != codes.Unauthenticated && withWrong == test.wrongCode && withNone == codes.Unauthenticated
					if strings.HasPrefix(method, "/grpc.health.") {
						ok = withNone == codes.OK
					}
					if !ok {
						t.Errorf("%s gives %v with the right credentials, %v with wrong ones and %v with none",
							method, withRight, withWrong, withNone)
					}
				}
				if p.Kill(); strings.Contains(p.Stderr(), "-horse") {
					t.Error("a token is in the log")
				}
			}
		})
	}
}
