console.log(0 )
