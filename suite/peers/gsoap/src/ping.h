/* The service, as soapcpp2 reads it. */
#import "wsse.h"

//gsoap ping service name: Ping
//gsoap ping service style: document
//gsoap ping service encoding: literal
//gsoap ping schema namespace: http://xmlsoap.org/Ping
//gsoap ping schema form: qualified
//gsoap ping service method-header-part: Ping wsse__Security
int ping__Ping(char *text, struct ping__PingResponse { char *text; char *subject; long calls; } *response);
