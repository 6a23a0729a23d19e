// A decade counter that can be loaded, and counts up or down.
module counter (input clock, clear, load, down, input [3:0] d, output reg [3:0] q, output last);
  assign last = q == (down ? 0 : 9);

  always @(posedge clock)
    if (clear) q <= 0;
    else if (load) q <= d;
    else if (last) q <= down ? 9 : 0;
    else q <= down ? q - 1 : q + 1;
endmodule
