# Stubs and example clients in other languages. The Debian packages that they
# need are listed in .ci/packages/clients.txt.
PROTOS := $(wildcard proto/tailrace/v1/*.proto)
STUBS  := build/stubs

.PHONY: stubs clients

stubs: $(STUBS)/.done ## Generate Python, Java and C++ stubs in build/stubs.

$(STUBS)/.done: $(PROTOS)
	rm -rf $(STUBS) && mkdir -p $(STUBS)/python $(STUBS)/java $(STUBS)/cpp
	protoc -I proto $(PROTOS) $(foreach language,python java cpp,--$(language)_out=$(STUBS)/$(language) \
		--plugin=protoc-gen-grpc-$(language)="$$(command -v grpc_$(language)_plugin)" --grpc-$(language)_out=$(STUBS)/$(language))
	@touch $@

clients: build/clients/optimize-cpp build/clients/optimize.jar ## Build the Java and C++ examples in build/clients.

JARS := $(patsubst %,/usr/share/java/%.jar,protobuf guava perfmark-api geronimo-annotation-1.3-spec \
	$(addprefix grpc-,api context core netty protobuf protobuf-lite stub) \
	$(addprefix netty-,buffer codec codec-http codec-http2 codec-socks common handler handler-proxy resolver transport))

build/clients/optimize.jar: examples/clients/java/Optimize.java $(STUBS)/.done
	rm -rf build/clients/java && mkdir -p build/clients/java
	javac -encoding UTF-8 -d build/clients/java -cp "$$(echo $(JARS) | tr ' ' :)" -sourcepath $(STUBS)/java $<
	printf 'Class-Path: \n$(foreach jar,$(JARS), $(jar) \n)' > build/clients/manifest.txt
	jar --create --file $@ --main-class Optimize --manifest build/clients/manifest.txt -C build/clients/java .

CPP_STUBS := $(PROTOS:proto/%.proto=build/clients/cpp/%.pb.o) build/clients/cpp/tailrace/v1/optimizer.grpc.pb.o
CPP_BUILD  = $(CXX) -std=c++17 -O0 -I $(STUBS)/cpp $$(pkg-config --cflags protobuf grpc++)

build/clients/cpp/%.o: $(STUBS)/.done
	@mkdir -p $(@D)
	$(CPP_BUILD) -c -o $@ $(STUBS)/cpp/$*.cc

build/clients/optimize-cpp: examples/clients/cpp/optimize.cc $(CPP_STUBS)
	$(CPP_BUILD) -o $@ $^ $$(pkg-config --libs protobuf grpc++)
