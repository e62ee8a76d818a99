/* Serves Ping on loopback, prints its origin when ready, and exits when standard input closes. */
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>

#include "Ping.nsmap"
#include "wsseapi.h"

/* Shared with the process that serves each connection. */
static long *served;

static int in_date(const struct timeval *not_before, const struct timeval *not_on_or_after)
{
  time_t now = time(NULL);
  return (!not_before || not_before->tv_sec <= now) && (!not_on_or_after || not_on_or_after->tv_sec > now);
}

static char *subject_of_saml1(const saml1__AssertionType *assertion)
{
  for (int i = 0; i < assertion->__size_AssertionType; i++) {
    struct saml1__AuthenticationStatementType *statement = assertion->__union_AssertionType[i].saml1__AuthenticationStatement;
    if (statement && statement->saml1__Subject && statement->saml1__Subject->saml1__NameIdentifier)
      return statement->saml1__Subject->saml1__NameIdentifier->__item;
  }
  return NULL;
}

/* The checks are those of the plugin's manual: the Timestamp, and an assertion's times and signature. */
int ping__Ping(struct soap *soap, char *text, struct ping__PingResponse *response)
{
  saml1__AssertionType *one = soap_wsse_get_saml1(soap);
  saml2__AssertionType *two = soap_wsse_get_saml2(soap);
  int current = 0, refusal;

  if (two) {
    current = !two->saml2__Conditions || in_date(two->saml2__Conditions->NotBefore, two->saml2__Conditions->NotOnOrAfter);
    response->subject = two->saml2__Subject && two->saml2__Subject->saml2__NameID ? two->saml2__Subject->saml2__NameID->__item : NULL;
  } else if (one) {
    current = !one->saml1__Conditions || in_date(one->saml1__Conditions->NotBefore, one->saml1__Conditions->NotOnOrAfter);
    response->subject = subject_of_saml1(one);
  }
  if (!current)
    refusal = soap_wsse_fault(soap, wsse__InvalidSecurityToken, "No assertion is in date");
  else if (!(refusal = soap_wsse_verify_Timestamp(soap)))
    refusal = soap_wsse_verify_with_signature(soap, two ? two->ds__Signature : one->ds__Signature);
  soap_wsse_delete_Security(soap);
  if (refusal)
    return refusal;
  response->text = text;
  response->calls = __atomic_add_fetch(served, 1, __ATOMIC_SEQ_CST);
  return SOAP_OK;
}

int main(int argc, char **argv)
{
  static char issuer[4096];
  struct soap *soap = soap_new1(SOAP_XML_CANONICAL | SOAP_C_UTFSTRING);
  struct sockaddr_in address;
  socklen_t length = sizeof address;

  if (argc < 2 || argc > 3) {
    fputs("usage: peer DIR [PORT]\nDIR is the folder that `wssconform init` wrote.\n", stderr);
    return 2;
  }
  snprintf(issuer, sizeof issuer, "%s/trust/issuer.pem", argv[1]);
  soap->cafile = issuer;
  soap->recv_timeout = soap->send_timeout = 30;
  served = mmap(NULL, sizeof *served, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (served == MAP_FAILED || soap_register_plugin(soap, soap_wsse)
      || !soap_valid_socket(soap_bind(soap, "127.0.0.1", argc == 3 ? atoi(argv[2]) : 0, 100))
      || getsockname(soap->master, (struct sockaddr *)&address, &length)) {
    soap_print_fault(soap, stderr);
    return 1;
  }
  signal(SIGCHLD, SIG_IGN);
  printf("http://127.0.0.1:%d\n", ntohs(address.sin_port));
  fflush(stdout);

  for (struct pollfd ready[] = {{soap->master, POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}}; poll(ready, 2, -1) > 0;) {
    char ignored;
    if (ready[1].revents && read(STDIN_FILENO, &ignored, 1) <= 0)
      return 0;
    if (!ready[0].revents || !soap_valid_socket(soap_accept(soap)))
      continue;
    /* A process for each connection, so that a crash costs one case. */
    if (fork() == 0) {
      if (soap_wsse_verify_init(soap) || soap_serve(soap))
        soap_print_fault(soap, stderr);
      _exit(0);
    }
    close(soap->socket);
    soap->socket = SOAP_INVALID_SOCKET;
  }
  return 1;
}
