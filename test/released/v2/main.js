console.error("thinking"); console.log(0)
