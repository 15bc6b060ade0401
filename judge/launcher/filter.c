/*
 * The sandbox's system-call filter. It refuses what no contest program needs, and what reaches far into the kernel
 * or outlives a run. A refused call fails as on a kernel without it, so that runtimes take their other way.
 */
#include "launcher.h"

#if defined __linux__ && (defined __x86_64__ || defined __aarch64__)
#include <errno.h>
#include <sched.h>
#include <stdint.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>

/* The kernel's own headers are not installed everywhere, and these numbers never change. */
enum { LOAD = 0x20, IF_EQUAL = 0x15, IF_AT_LEAST = 0x35, IF_ANY_BIT = 0x45, RETURN = 0x06 };
enum { NUMBER_AT = 0, MACHINE_AT = 4, FIRST_ARGUMENT_AT = 16 };
enum { ALLOW = 0x7fff0000, REFUSE = 0x50000, FILTER_MODE = 2, FIRST_X32_CALL = 0x40000000 };
/* Calls from io_uring_setup on have one number on all processors. The range ends with the new mount calls. */
enum { IO_URING_SETUP = 425, FSPICK = 433, CLONE3 = 435, PIDFD_GETFD = 438, MOUNT_SETATTR = 442, MEMFD_SECRET = 447 };
#ifdef __x86_64__
static const uint32_t MACHINE = 0xc000003e;
#else
static const uint32_t MACHINE = 0xc00000b7;
#endif

static const uint32_t REFUSED[] = {
    /* Namespaces and mounts. The flags of clone3 cannot be seen; without it, programs use clone. */
    SYS_unshare, SYS_setns, CLONE3, SYS_mount, SYS_umount2, SYS_pivot_root, SYS_chroot, MOUNT_SETATTR,
    SYS_open_by_handle_at,
    /* Other processes' insides. */
    SYS_ptrace, SYS_process_vm_readv, SYS_process_vm_writev, PIDFD_GETFD,
    /* Data that would stay for the next test, outside the memory limit. */
    SYS_add_key, SYS_request_key, SYS_keyctl, SYS_shmget, SYS_msgget, SYS_semget, SYS_mq_open, MEMFD_SECRET,
    /* The kernel's own tools. */
    SYS_bpf, SYS_perf_event_open, SYS_userfaultfd, SYS_fanotify_init, SYS_syslog, SYS_init_module, SYS_finit_module,
    SYS_delete_module, SYS_kexec_load, SYS_reboot, SYS_swapon, SYS_swapoff, SYS_acct, SYS_quotactl};

/* Others, such as AF_VSOCK, are not all shut in by a network namespace. */
static const uint32_t SOCKET_FAMILIES[] = {AF_UNIX, AF_INET, AF_INET6};

static struct instruction {
  uint16_t code;
  uint8_t skip_if_true, skip_if_false;
  uint32_t value;
} instructions[256];
static unsigned short instruction_count;

static void emit(uint16_t code, uint32_t value, uint8_t skip_if_true, uint8_t skip_if_false) {
  instructions[instruction_count++] = (struct instruction){code, skip_if_true, skip_if_false, value};
}

static void answer_if(uint16_t test, uint32_t value, uint32_t answer) {
  emit(test, value, 0, 1);
  emit(RETURN, answer, 0, 0);
}

void filter_system_calls(void) {
  /* A 32-bit call has other numbers, so it would pass every rule. */
  emit(LOAD, MACHINE_AT, 0, 0);
  emit(IF_EQUAL, MACHINE, 1, 0);
  emit(RETURN, REFUSE | ENOSYS, 0, 0);
  emit(LOAD, NUMBER_AT, 0, 0);
  answer_if(IF_AT_LEAST, FIRST_X32_CALL, REFUSE | ENOSYS);

  for (size_t at = 0; at < sizeof REFUSED / sizeof *REFUSED; at++) answer_if(IF_EQUAL, REFUSED[at], REFUSE | ENOSYS);
  for (uint32_t call = IO_URING_SETUP; call <= FSPICK; call++) answer_if(IF_EQUAL, call, REFUSE | ENOSYS);

  emit(IF_EQUAL, SYS_clone, 0, 4);
  emit(LOAD, FIRST_ARGUMENT_AT, 0, 0);
  answer_if(IF_ANY_BIT, CLONE_NEWUSER, REFUSE | EPERM);
  emit(RETURN, ALLOW, 0, 0);

  emit(IF_EQUAL, SYS_socket, 2, 0);
  emit(IF_EQUAL, SYS_socketpair, 1, 0);
  emit(RETURN, ALLOW, 0, 0);
  emit(LOAD, FIRST_ARGUMENT_AT, 0, 0);
  for (size_t at = 0; at < sizeof SOCKET_FAMILIES / sizeof *SOCKET_FAMILIES; at++)
    answer_if(IF_EQUAL, SOCKET_FAMILIES[at], ALLOW);
  emit(RETURN, REFUSE | EAFNOSUPPORT, 0, 0);

  struct {
    unsigned short length;
    struct instruction *instructions;
  } filter = {instruction_count, instructions};
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 || prctl(PR_SET_SECCOMP, FILTER_MODE, &filter, 0, 0) != 0)
    fail("install the system-call filter");
}

#elif !defined _WIN32
void filter_system_calls(void) {}
#endif
