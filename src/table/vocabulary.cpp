#include "table/vocabulary.hpp"

#include "base/text.hpp"
#include "table/encoding.hpp"

namespace rookery {
namespace {

/// Folded words, separated by commas. Those in `whole` mean the role only as the whole name.
struct RoleWords {
  Role role;
  std::string_view anywhere;
  std::string_view whole;
};

constexpr std::string_view index_words = "cpue,index,indice,indeks,индекс,per unit effort,lpue,pue";

// The order is that of precedence: "SE of count" is a standard error, and "total catch" a harvest.
constexpr std::array<RoleWords, 9> role_words{{
    {Role::cv,
     "cv,coefficient of variation,coefficient de variation,variationskoeffizient,coeficiente de variacion",
     "c v,vk"},
    {Role::se,
     "se,stderr,std err,std error,standard error,standarderror,erreur type,erreur standard,standardfehler,"
     "error estandar,error tipico,errore standard,erro padrao,standaardfout,standardfel",
     "s e,sd,sem,ee,error,std dev,standard deviation,ecart type,standardabweichung"},
    {Role::harvest,
     "harvest,harvested,catch,catches,landings,removals,culled,prelevement,prelevements,prises,fang,fange,"
     "entnahme,"
     "abschuss,strecke,jagdstrecke,captura,capturas,catture,prelievo,vangst,afschot,fangst,odstrzał,saalis,"
     "вылов",
     "take,cull,kill,kills,killed,yield,bag,capture,captures,recolte,ernte,cosecha"},
    {Role::spawners, "spawners,spawner,ssb,spawning stock,geniteurs,reproducteurs,laicher,reproductores", ""},
    {Role::recruits, "recruits,recrues,rekruten,reclutas,reclute", "recruit,recruitment,recrutement"},
    {Role::count,
     "count,counts,abundance,number,numbers,individuals,animals,pups,pairs,nests,population size,pop size,"
     "population "
     "estimate,effectif,effectifs,nombre,abondance,comptage,anzahl,zahlung,bestandsgrosse,individuen,"
     "conteo,recuento,abundancia,censo,cantidad,numero,individuos,conteggio,abbondanza,contagem,aantal,"
     "aantallen,"
     "antal,antall,liczba,liczebnosc,pocet,lukumaara,maara,численность,количество,αριθμοσ",
     "n,nhat,n "
     "hat,estimate,estimation,popsize,size,biomass,biomasse,biomasa,density,densite,dichte,census,bestand,"
     "zahl,nb,num,value,valeur,wert,valor,telling"},
    {Role::time,
     "year,years,yr,season,date,datetime,annee,annees,saison,jahr,jahre,datum,ano,anos,anio,temporada,fecha,"
     "anno,"
     "stagione,jaar,seizoen,rok,vuosi,год,ετοσ",
     "time,t,an,ar,aar,ev,step,period,winter,hiver,temps,zeit,tiempo,tempo,tijd,month,week,day,generation"},
    {Role::survey, "", "survey,surveys,survey type,releve,erhebung,encuesta,campana,campagne"},
    {Role::population,
     "population,site,region,colony,island,stock,location,locality,species,herd,rookery,colonie,espece,lieu,"
     "gebiet,"
     "standort,kolonie,poblacion,sitio,colonia,especie,localidad,popolazione,sito,regione,populacao,regiao,"
     "populatie,gebied,locatie,omrade,lokal,populacja,популяция",
     "pop,area,series,plot,place,station,lake,river,zone,zona,ile,ort,insel,art,isla,lugar,local,soort,group,"
     "name"},
}};

constexpr std::string_view auxiliary_words =
    "lcl,ucl,lci,uci,ci,ic,lower,upper,lwr,upr,low,high,min,max,bas,haut,inf,sup,id,code,rate,ratio,limit,"
    "quota,"
    "effort,row,lat,latitude,lon,longitude";

constexpr std::string_view total_words =
    "total,totals,grand total,subtotal,sum,mean,average,median,totaux,somme,moyenne,gesamt,summe,insgesamt,"
    "mittelwert,suma,promedio,totale,somma,soma,totaal,gemiddelde,totalt,summa,i "
    "alt,razem,celkem,yhteensa,итого,всего";

/// Whether `part` stands in `text` with `boundary`, or an end, on both sides.
bool stands_alone(std::string_view part, std::string_view text, char boundary) {
  for (std::size_t at = text.find(part); !part.empty() && at != std::string_view::npos;
       at = text.find(part, at + 1)) {
    const std::size_t end = at + part.size();
    if ((at == 0 || text[at - 1] == boundary) && (end == text.size() || text[end] == boundary)) return true;
  }
  return false;
}

bool is_one_of(std::string_view words, std::string_view list) { return stands_alone(words, list, ','); }

bool mentions(std::string_view words, std::string_view list) {
  while (!list.empty()) {
    const std::string_view phrase = list.substr(0, list.find(','));
    if (stands_alone(phrase, words, ' ')) return true;
    list.remove_prefix(std::min(list.size(), phrase.size() + 1));
  }
  return false;
}

/// Folded, without a trailing "(units)", and with "PupCount" as two words.
std::string name_words(std::string_view header) {
  const std::size_t units = header.find_first_of("([", 1);
  std::string spaced;
  for (const char c : header.substr(0, std::min<std::size_t>(units, 200))) {
    if (c >= 'A' && c <= 'Z' && !spaced.empty() && spaced.back() >= 'a' && spaced.back() <= 'z')
      spaced += ' ';
    spaced += c;
  }
  return folded(spaced);
}

}  // namespace

HeaderMeaning meaning_of(std::string_view header) {
  const std::string words = name_words(header);
  const std::string unsplit = folded(header);
  for (const auto& [role, anywhere, whole] : role_words) {
    const auto names_role = [&, anywhere = anywhere, whole = whole](const std::string& name) {
      return is_one_of(name, anywhere) || is_one_of(name, whole);
    };
    // "Count (SE)" is not a count, so units must not name another role.
    const bool error_in_units = role == Role::count && mentions(unsplit, "se,cv,sd");
    if (!error_in_units && (names_role(words) || names_role(unsplit))) return {role, true};
  }
  for (const RoleWords& error : {role_words[0], role_words[1]}) {
    if (mentions(words, error.anywhere) || mentions(unsplit, error.anywhere)) return {error.role};
  }
  if (mentions(words, index_words)) return {Role::count, is_one_of(words, "cpue")};
  if (mentions(words, auxiliary_words) && !mentions(words, role_words.back().anywhere))
    return {.auxiliary = true};
  for (const RoleWords& entry : role_words) {
    if (mentions(words, entry.anywhere)) return {entry.role};
  }
  return {};
}

bool names_a_total(std::string_view cell) {
  const std::string words = name_words(cell);
  return is_one_of(words, total_words) ||
         is_one_of(words.substr(0, words.find(' ')), "total,sum,summe,gesamt");
}

bool names_an_index(std::string_view header) { return mentions(folded(header), index_words); }

bool is_placeholder(std::string_view header) {
  std::string words = folded(header);
  const bool numbered = !words.empty() && is_digit(words.back());
  while (!words.empty() && (is_digit(words.back()) || words.back() == ' ')) words.pop_back();
  return numbered && is_one_of(words, "v,x,col,column,var,field,spalte,colonne,columna,unnamed");
}

}  // namespace rookery
