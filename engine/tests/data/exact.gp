\\ Writes exact.txt with PARI/GP, which shares no code with bcnb: gp -q < exact.gp > exact.txt
\\ Each line is a scale, a call, and the true value cut to that scale as bc prints it.
default(realprecision, 3000);
setrand(1);

decimal(v, z) = {
  my(units = truncate(abs(v) * 10^z), text);
  if (units == 0, return("0"));
  text = if (units >= 10^z, Str(units \ 10^z), "");
  if (z, text = Str(text, ".", concat(Vec(Str(10^z + units % 10^z))[2..z + 1])));
  Str(if (v < 0, "-", ""), text);
}
row(z, call, v) = print(z, "\t", call, "\t", decimal(v, z));
angle(y, x) = arg(x + I * y * 1.);

\\ Values on a digit's boundary, or a hair from one. Those on it are given as fractions.
{
foreach([0, 1, 20], z,
  row(z, "e(0)", 1); row(z, "l(1)", 0); row(z, "s(0)", 0); row(z, "c(0)", 1); row(z, "a(0)", 0);
  row(z, "t(0)", 0); row(z, "j(0, 0)", 1); row(z, "j(3, 0)", 0); row(z, "a2(0, 2)", 0);
  row(z, "r2d(0)", 0); row(z, "d2r(0)", 0); row(z, "a2(0, -2)", Pi); row(z, "a2(-3, 0)", -Pi / 2);
  row(z, "l10(1000)", 3); row(z, "l10(.001)", -3); row(z, "l2(1024)", 10); row(z, "l2(1)", 0);
  row(z, "log(2, 32)", 1/5); row(z, "log(8, 4)", 3/2); row(z, "log(8, .5)", -3);
  row(z, "log(.5, 32)", -1/5); row(z, "log(.1, .00001)", 1/5); row(z, "log(243, 9)", 5/2);
  row(z, "log(2, 8)", 1/3); row(z, "log(7, 7)", 1); row(z, "log(1.21, 1.1)", 2);
  row(z, "p(16, 1.5)", 64); row(z, "p(.25, .5)", 1/2); row(z, "p(.01, .5)", 1/10);
  row(z, "p(100, -.5)", 1/10); row(z, "p(1, .3)", 1); row(z, "p(0, .5)", 0); row(z, "p(9, -.5)", 1/3);
  row(z, "p(1.21, 1.5)", 1331/1000); row(z, "p(-2, 3)", -8); row(z, "p(2, -2)", 1/4);
  row(z, "p(.00032, .2)", 1/5); row(z, "p(1.5, 40)", (3/2)^40); row(z, "p(1.5, -40)", (2/3)^40);
  row(z, "cbrt(-.027)", -3/10); row(z, "root(2^1000, 1000)", 2); row(z, "root(10^600, 300)", 100);
  row(z, "root(2, 1000)", 2^(1/1000.)); row(z, "root(-5, 201)", -5^(1/201.));
  row(z, "c(1e-50)", cos(10^-50)); row(z, "e(-1e-50)", exp(-10^-50)); row(z, "e(1e-50)", exp(10^-50));
  row(z, "s(1e-20)", sin(10^-20)); row(z, "t(1e-20)", tan(10^-20)); row(z, "a(-1e-20)", atan(-10^-20));
  row(z, "l(1 + 1e-20)", log(1 + 10^-20)); row(z, "j(0, 1e-30)", besselj(0, 10^-30));
  row(z, "j(1, 2e-20)", besselj(1, 2 * 10^-20)); row(z, "l10(1000 - 1e-40)", log(1000 - 10^-40) / log(10));
  row(z, "p(4 - 1e-40, .5)", sqrt(4 - 10^-40)); row(z, "e(-1000)", exp(-1000)); row(z, "e(300)", exp(300));
  row(z, "s(10^100)", sin(10^100)); row(z, "a(10^100)", atan(10^100)); row(z, "l(10^500)", 500 * log(10));
  row(z, "l(1e-300)", -300 * log(10)); row(z, "j(2, 300)", besselj(2, 300)); row(z, "j(40, 3)", besselj(40, 3));
  row(z, "t(1.57079632679489661923)", tan(157079632679489661923 / 10^20));
  row(z, "c(3.14159265358979323846)", cos(314159265358979323846 / 10^20));
  row(z, "r2d(10^30)", 10^30 * 180 / Pi); row(z, "d2r(-10^3 * 180)", -1000 * Pi));
}

\\ The six nines from the 762nd place are the hardest spot for cutting pi.
foreach([0, 1, 761, 762, 767, 2000], z, row(z, Str("pi(", z, ")"), Pi));

{
foreach([0, 2, 5, 20, 33, 64, 150], z, for (turn = 1, 3,
  my(places = random(8), draw = () -> (1 + random(30 * 10^places)) / 10^places);
  my(u = draw(), x = draw() * (-1)^random(2), y = (draw() + 1 / 7) * (-1)^random(2), n = random(13) - 6);
  y = truncate(y * 1000) / 1000;
  my(su = decimal(u, places), sx = decimal(x, places), sy = decimal(y, 3), b = u + 1/1000, sb = decimal(b, max(places, 3)));
  row(z, Str("s(", sx, ")"), sin(x)); row(z, Str("c(", sx, ")"), cos(x)); row(z, Str("t(", sx, ")"), tan(x));
  row(z, Str("a(", sx, ")"), atan(x)); row(z, Str("e(", sx, ")"), exp(x)); row(z, Str("l(", sb, ")"), log(b));
  row(z, Str("j(", n, ", ", sx, ")"), besselj(abs(n), abs(x)) * (sign(n) * sign(x))^(n % 2));
  row(z, Str("a2(", sy, ", ", sx, ")"), angle(y, x)); row(z, Str("p(", sb, ", ", sy, ")"), exp(y * log(b)));
  row(z, Str("log(", sb, ", .3)"), log(b) / log(3/10)); row(z, Str("l2(", sb, ")"), log(b) / log(2));
  row(z, Str("l10(", sb, ")"), log(b) / log(10)); row(z, Str("root(", sb, ", 7)"), b^(1/7.));
  row(z, Str("r2d(", sx, ")"), x * 180 / Pi); row(z, Str("d2r(", sx, ")"), x * Pi / 180)));
}
