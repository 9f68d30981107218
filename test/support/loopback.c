// str2str listens on every interface, and has no option to change that. Preloading this restricts it to loopback.
#define _GNU_SOURCE
#include <netinet/in.h>
#include <sys/syscall.h>
#include <unistd.h>

int bind(int fd, __CONST_SOCKADDR_ARG given, socklen_t length) {
  if (given.__sockaddr__->sa_family != AF_INET) return -1;
  struct sockaddr_in address = *given.__sockaddr_in__;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  return syscall(SYS_bind, fd, &address, length);
}
