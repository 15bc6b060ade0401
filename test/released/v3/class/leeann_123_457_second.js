console.log("0")
