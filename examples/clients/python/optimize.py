"""Optimises a synthetic case and prints the schedule. Usage: optimize.py HOST:PORT"""

import os
import sys

import grpc
from tailrace.v1 import case_pb2 as pb, optimizer_pb2, optimizer_pb2_grpc


def build_case() -> pb.Case:
    return pb.Case(
        name="Synthetic dry season",
        horizon=pb.Horizon(start="2025-01-01", step=pb.STEP_MONTH, periods=6),
        reservoirs=[pb.Reservoir(
            name="upper",
            level_storage=pb.Curve(x=[10e6, 60e6, 150e6], y=[100, 120, 135]),
            tailwater_m=80,
            dead_storage=pb.Storage(volume_m3=10e6),
            initial_storage=pb.Storage(volume_m3=90e6),
            max_storage_m3=pb.Series(constant=150e6),
            plant=pb.Plant(capacity_kw=pb.Series(constant=12000), coefficient=8.5),
            plan_kwh=pb.Series(values=[1.5e6, 1.5e6, 1.5e6, 2e6, 2.5e6, 3e6]),
            inflow_m3=pb.Series(values=[8e6, 6e6, 7e6, 12e6, 25e6, 40e6]),
            demands=[pb.Demand(name="irrigation", amount_m3=pb.Series(values=[9e6, 12e6, 29e6, 34e6, 16e6, 10e6]))],
        )],
    )


def main(address: str) -> None:
    token = os.environ.get("TAILRACE_TOKEN")
    metadata = [("authorization", f"Bearer {token}")] if token else []
    # Beyond loopback, use grpc.secure_channel. Results can exceed the default limit of 4 MiB.
    with grpc.insecure_channel(address, options=[("grpc.max_receive_message_length", -1)]) as channel:
        stub = optimizer_pb2_grpc.OptimizerServiceStub(channel)
        for response in stub.Optimize(optimizer_pb2.OptimizeRequest(case=build_case()), metadata=metadata):
            if response.HasField("progress"):
                print(f"searching: {response.progress.fraction:.0%}", file=sys.stderr)
            elif response.HasField("result"):
                result = response.result  # the last one is final if the stream ends without an error

    run = result.runs[0]
    for period in run.reservoirs[0].periods:
        print(f"{period.start}  plan {period.plan_kwh:.0f} kWh  schedule {period.energy_kwh:.0f} kWh")
    print(f"deviation {run.deviation}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    try:
        main(sys.argv[1])
    except grpc.RpcError as error:
        sys.exit(f"{error.code().name}: {error.details()}")
