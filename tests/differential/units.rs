//! Every unit and constant, converted by bcnb and by GNU units.

use bcnb_engine::unstable::{Scope, Term, constant_terms, translate, unit_terms};
use bcnb_engine::{Options, Session, SourceId, Transcript};

use crate::support::{clean, has_oracle, run};

/// For each quantity or constant, a unit that both programs write alike.
const REFERENCES: &str = "length=m,mass=kg,time=s,current=A,temperature=K,amount of substance=mol,\
    luminous intensity=cd,amount of data=bit,angle=radian,area=m^2,volume=m^3,speed=m/s,frequency=Hz,\
    rate of turning=radian/s,force=N,pressure=Pa,energy=J,power=W,charge=C,voltage=V,resistance=ohm,\
    conductance=S,capacitance=F,magnetic flux=Wb,inductance=H,magnetic flux density=T,illuminance=lux,\
    data rate=bit/s,flow=m^3/s,distance for fuel=km/L,fuel for distance=L/km,speed_of_light=m/s,\
    planck=J*s,hbar=J*s,boltzmann=J/K,avogadro=mol^-1,gas_constant=J/mol/K,electron_charge=C,\
    electron_mass=kg,proton_mass=kg,gravity=m/s^2,gravitational_constant=m^3/kg/s^2";

/// Where GNU units has another name, or gives ours another meaning.
const THEIR_NAMES: &str = "kg=kg,°C=tempC(1),°F=tempF(1),°R=degR,year=julianyear,month=julianyear/12,\
    decade=10 julianyear,century=100 julianyear,imperial_ton=longton,ozt=troyounce,fl_oz=usfloz,\
    metric_cup=metriccup,imperial_gal=brgallon,imperial_qt=brquart,imperial_pt=brpint,\
    imperial_fl_oz=brfloz,imperial_mpg=mile/brgallon,nmi=nauticalmile,au=au,ly=lightyear,kgf=kgf,lbf=lbf,\
    Nm=N m,ft_lbf=ft lbf,PS=metrichorsepower,therm=UStherm,gauss=1e-4 T,sqft=ft^2,sqm=m^2,gon=gon,\
    L/100km=L/(100 km),acre=intacre,speed_of_light=c,planck=h,\
    gas_constant=R,electron_charge=e,electron_mass=electronmass,proton_mass=protonmass,\
    gravitational_constant=G,Cal=Calorie,BTU=btu,lm=cd";

/// GNU units may have an older measurement of these, or the parsec as it was before 2015.
const REVISED: [&str; 7] = ["Da", "kDa", "electron_mass", "proton_mass", "pc", "kpc", "Mpc"];

fn look_up(table: &'static str, key: &str) -> Option<&'static str> {
    table.split(',').find_map(|entry| entry.strip_prefix(key)?.strip_prefix('='))
}

fn ours(typed: &str) -> f64 {
    let mut options = Options::default();
    (options.math_library, options.line_length) = (true, Some(0));
    let translation = translate(SourceId(0), typed, &Scope::new(&options));
    let bc = translation.bc.unwrap_or_default();
    let mut transcript = Transcript::default();
    Session::new(&options).run(
        SourceId(0),
        format!("scale = 80\n{bc}\n").as_bytes(),
        &mut transcript,
    );
    transcript.text().trim().parse().unwrap_or(f64::INFINITY)
}

fn their_name(term: &Term) -> String {
    let own = term.full_names().next().unwrap_or(term.symbol.clone()).replace('_', " ");
    look_up(THEIR_NAMES, &term.symbol).map_or(own, str::to_owned)
}

#[test]
fn every_unit_and_constant_has_the_value_that_gnu_units_gives_it() {
    if !has_oracle("units", "GNU Units") {
        return;
    }
    let terms: Vec<Term> =
        unit_terms().chain(constant_terms()).filter(|term| term.quantity != "money").collect();
    let reference = |term: &Term| {
        let key = if term.quantity == "constant" { &term.symbol } else { term.quantity };
        look_up(REFERENCES, key).unwrap_or_else(|| panic!("{key} has no reference"))
    };
    let questions: String =
        terms.iter().map(|term| format!("{}\n{}\n", their_name(term), reference(term))).collect();
    let answers = run(clean("units").args(["--terse", "--digits", "15"]), questions).stdout;
    let mut answers = answers.lines();
    let mut wrong = Vec::new();
    for term in &terms {
        let answer = answers.next().unwrap_or_default();
        let theirs: f64 = answer.trim().parse().unwrap_or_else(|_| panic!("{term:?}: {answer}"));
        let one = if term.quantity == "constant" { "" } else { "1 " };
        // `1 pm` is a time of day.
        let symbol = if term.symbol == "pm" { "picometre" } else { &term.symbol };
        let ours = ours(&format!("{one}{symbol} to {}", reference(term)));
        let tolerance = if REVISED.contains(&&*term.symbol) { 1e-8 } else { 1e-13 };
        if (ours / theirs - 1.0).abs() > tolerance {
            wrong.push(format!("{}: {ours}, but GNU units has {theirs}", term.symbol));
        }
    }
    assert!(terms.len() > 300 && wrong.is_empty(), "{}", wrong.join("\n"));
}
