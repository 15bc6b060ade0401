/*
 * The sandbox's system-call filter (seccomp). It refuses calls that no contest program needs, and that reach far into
 * the kernel or whose effects outlive a run. A refused call fails as it would on a kernel that lacks it, so that
 * runtimes use their fallback.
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
enum { NUMBER_OFFSET = 0, ARCHITECTURE_OFFSET = 4, FIRST_ARGUMENT_OFFSET = 16 };
enum { ALLOW = 0x7fff0000, REFUSE = 0x50000, FILTER_MODE = 2, FIRST_X32_CALL = 0x40000000 };
/*
 * Calls from io_uring_setup on have the same number on all processors. The range from IO_URING_SETUP to FSPICK holds
 * the io_uring calls and the new mount calls.
 */
enum { IO_URING_SETUP = 425, FSPICK = 433, CLONE3 = 435, PIDFD_GETFD = 438, MOUNT_SETATTR = 442, MEMFD_SECRET = 447 };
#ifdef __x86_64__
static const uint32_t ARCHITECTURE = 0xc000003e;
#else
static const uint32_t ARCHITECTURE = 0xc00000b7;
#endif

static const uint32_t REFUSED_CALLS[] = {
    /* Namespaces and mounts. A filter cannot read the flags of clone3; if that call fails, programs use clone. */
    SYS_unshare, SYS_setns, CLONE3, SYS_mount, SYS_umount2, SYS_pivot_root, SYS_chroot, MOUNT_SETATTR,
    SYS_open_by_handle_at,
    /* Access to other processes' memory and file descriptors. */
    SYS_ptrace, SYS_process_vm_readv, SYS_process_vm_writev, PIDFD_GETFD,
    /* Data that would stay for the next test, outside the memory limit. */
    SYS_add_key, SYS_request_key, SYS_keyctl, SYS_shmget, SYS_msgget, SYS_semget, SYS_mq_open, MEMFD_SECRET,
    /* Administration and tracing of the kernel. */
    SYS_bpf, SYS_perf_event_open, SYS_userfaultfd, SYS_fanotify_init, SYS_syslog, SYS_init_module, SYS_finit_module,
    SYS_delete_module, SYS_kexec_load, SYS_reboot, SYS_swapon, SYS_swapoff, SYS_acct, SYS_quotactl};

/* The allowed socket families. A network namespace does not confine all the others, such as AF_VSOCK. */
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

static void return_if(uint16_t test, uint32_t value, uint32_t action) {
  emit(test, value, 0, 1);
  emit(RETURN, action, 0, 0);
}

void filter_system_calls(void) {
  /* The 32-bit system calls have different numbers, so they would pass every rule below. */
  emit(LOAD, ARCHITECTURE_OFFSET, 0, 0);
  emit(IF_EQUAL, ARCHITECTURE, 1, 0);
  emit(RETURN, REFUSE | ENOSYS, 0, 0);
  emit(LOAD, NUMBER_OFFSET, 0, 0);
  return_if(IF_AT_LEAST, FIRST_X32_CALL, REFUSE | ENOSYS);

  for (size_t at = 0; at < sizeof REFUSED_CALLS / sizeof *REFUSED_CALLS; at++)
    return_if(IF_EQUAL, REFUSED_CALLS[at], REFUSE | ENOSYS);
  for (uint32_t call = IO_URING_SETUP; call <= FSPICK; call++) return_if(IF_EQUAL, call, REFUSE | ENOSYS);

  emit(IF_EQUAL, SYS_clone, 0, 4);
  emit(LOAD, FIRST_ARGUMENT_OFFSET, 0, 0);
  return_if(IF_ANY_BIT, CLONE_NEWUSER, REFUSE | EPERM);
  emit(RETURN, ALLOW, 0, 0);

  emit(IF_EQUAL, SYS_socket, 2, 0);
  emit(IF_EQUAL, SYS_socketpair, 1, 0);
  emit(RETURN, ALLOW, 0, 0);
  emit(LOAD, FIRST_ARGUMENT_OFFSET, 0, 0);
  for (size_t at = 0; at < sizeof SOCKET_FAMILIES / sizeof *SOCKET_FAMILIES; at++)
    return_if(IF_EQUAL, SOCKET_FAMILIES[at], ALLOW);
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
