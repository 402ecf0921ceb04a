// Optimises a synthetic case and prints the schedule.
#include <grpcpp/grpcpp.h>

#include <cstdio>
#include <cstdlib>
#include <initializer_list>
#include <string>

#include "tailrace/v1/optimizer.grpc.pb.h"

namespace v1 = tailrace::v1;

namespace {

void Fill(google::protobuf::RepeatedField<double>* field, std::initializer_list<double> values) {
  field->Add(values.begin(), values.end());
}

v1::Case BuildCase() {
  v1::Case c;
  c.set_name("Synthetic dry season");
  c.mutable_horizon()->set_start("2025-01-01");
  c.mutable_horizon()->set_step(v1::STEP_MONTH);
  c.mutable_horizon()->set_periods(6);

  v1::Reservoir* r = c.add_reservoirs();
  r->set_name("upper");
  Fill(r->mutable_level_storage()->mutable_x(), {10e6, 60e6, 150e6});
  Fill(r->mutable_level_storage()->mutable_y(), {100, 120, 135});
  r->set_tailwater_m(80);
  r->mutable_dead_storage()->set_volume_m3(10e6);
  r->mutable_initial_storage()->set_volume_m3(90e6);
  r->mutable_max_storage_m3()->set_constant(150e6);
  r->mutable_plant()->mutable_capacity_kw()->set_constant(12000);
  r->mutable_plant()->set_coefficient(8.5);
  Fill(r->mutable_plan_kwh()->mutable_values(), {1.5e6, 1.5e6, 1.5e6, 2e6, 2.5e6, 3e6});
  Fill(r->mutable_inflow_m3()->mutable_values(), {8e6, 6e6, 7e6, 12e6, 25e6, 40e6});

  v1::Demand* demand = r->add_demands();
  demand->set_name("irrigation");
  Fill(demand->mutable_amount_m3()->mutable_values(), {9e6, 12e6, 29e6, 34e6, 16e6, 10e6});
  return c;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fprintf(stderr, "usage: %s HOST:PORT\n", argv[0]);
    return 2;
  }
  // Beyond loopback, use grpc::SslCredentials. Results can exceed the default limit of 4 MiB.
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  auto stub = v1::OptimizerService::NewStub(
      grpc::CreateCustomChannel(argv[1], grpc::InsecureChannelCredentials(), arguments));

  grpc::ClientContext context;
  if (const char* token = std::getenv("TAILRACE_TOKEN")) {
    context.AddMetadata("authorization", std::string("Bearer ") + token);
  }
  v1::OptimizeRequest request;
  *request.mutable_case_() = BuildCase();
  auto stream = stub->Optimize(&context, request);
  v1::Result result;
  for (v1::OptimizeResponse response; stream->Read(&response);) {
    if (response.has_progress()) {
      std::fprintf(stderr, "searching: %.0f%%\n", 100 * response.progress().fraction());
    } else if (response.has_result()) {
      result = response.result();  // the last one is final if the stream ends without an error
    }
  }
  if (grpc::Status status = stream->Finish(); !status.ok()) {
    std::fprintf(stderr, "code %d: %s\n", status.error_code(), status.error_message().c_str());
    return 1;
  }

  const v1::Run& run = result.runs(0);
  for (const v1::Period& period : run.reservoirs(0).periods()) {
    std::printf("%s  plan %.0f kWh  schedule %.0f kWh\n", period.start().c_str(), period.plan_kwh(), period.energy_kwh());
  }
  std::printf("deviation %.17g\n", run.deviation());
}
