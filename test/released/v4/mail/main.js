console.log(+0)
