# Needs Debian's gsoap, libgsoap-dev and libssl-dev. The plugin comes as source, and is compiled here.
GSOAP ?= /usr/share/gsoap
CFLAGS += -w -Itarget -I$(GSOAP) -I$(GSOAP)/plugin $(shell pkg-config --cflags gsoapssl)
PLUGIN := $(addprefix $(GSOAP)/,plugin/wsseapi.c plugin/smdevp.c plugin/mecevp.c plugin/threads.c custom/struct_timeval.c)

target/peer: src/main.c target/library.a
	$(CC) $(CFLAGS) -o $@ $^ $(shell pkg-config --libs gsoapssl) -lssl -lcrypto

target/library.a: src/ping.h
	mkdir -p target
	soapcpp2 -c -S -L -w -x -d target -I$(GSOAP):$(GSOAP)/import $<
	cd target && $(CC) $(CFLAGS) -I. -c soapC.c soapServer.c $(PLUGIN) && $(AR) rc library.a *.o
