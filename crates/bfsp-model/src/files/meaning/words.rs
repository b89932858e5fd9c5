//! The words of a shop's headers, folded to lower case without accents. `|` parts the entries.
//!
//! English comes first in each list, then German, French, Spanish, Portuguese, Italian, Dutch and
//! a few others.

/// Words that add nothing to "order", "weight" or "machine".
pub const FILLERS: &str = "no|nr|num|number|id|name|code|ref|of|the|nummer|numero|n|nº|de|du|del|\
    da|do|di|la|d|nom|nombre|nome|codigo|codice";

/// Job names, from the likeliest to the least likely.
pub const JOB: [&str; 4] = [
    "job|jobs|jobid|jobname|jobno|jobnr|jobnummer|j|trabajo|travail|lavoro|zadanie",
    "order|orders|orderid|orderno|work order|workorder|wo|production order|manufacturing order|\
     shop order|job order|mo|auftrag|auftrags|bestellung|auftragsnr|auftragsnummer|fertigungsauftrag|\
     commande|ordre|ordre fabrication|pedido|orden|orden trabajo|orden produccion|ordem|\
     ordem producao|ordine|commessa|opdracht|ordernummer|ordernr|zlecenie|zamowienie|zakazka|\
     siparis|tilaus|заказ|订单|工单",
    "part|parts|product|item|task|batch|lot|sku|article|piece|workpiece|sales order|\
     customer order|purchase order|po|so|ticket|project|teil|bauteil|teilenummer|produkt|artikel|\
     artikelnummer|artikelnr|los|charge|produit|tache|producto|pieza|tarea|lote|produto|peca|\
     prodotto|pezzo|articolo|articulo|lotto",
    "id|name|code|ref|reference|nom|nombre|nome|naam|bezeichnung",
];

pub const INDEX: &str = "no|nr|n|nº|num|number|index|idx|row|row number|row no|row id|line|line no|pos|\
    position|s no|sl no|sr no|s n|lfd|lfd nr|nummer|numero|unnamed 0|rank|lp";

/// One of these anywhere in a header makes it the due date.
pub const DUE: &str = "due|duedate|duedates|deadline|deadlines|fallig|faellig|falligkeit|\
    faelligkeit|falligkeitsdatum|termin|liefertermin|lieferdatum|endtermin|fertigstellungstermin|\
    frist|lieferfrist|echeance|delai|vencimiento|vencimento|plazo|prazo|scadenza|leverdatum|\
    vervaldatum|срок|交期|交货期|納期";

/// Whole headers that mean the due date where none of [`DUE`] stands.
pub const LIKE_DUE: &str = "dd|dj|d j|delivery|delivery date|delivery time|deliver by|ship date|\
    ship by|shipping date|dispatch date|promised|promised date|promise date|promised by|\
    promised delivery|expected delivery|expected delivery date|planned delivery date|\
    required|required by|required date|date required|requested date|need by|\
    need date|need by date|needed|needed by|date needed|finish by|complete by|target|target date|\
    requested|requested by|requested delivery|latest finish|latest end|latest completion|\
    required delivery|wanted|wanted by|date wanted|commit date|committed|cutoff|cutoff date|\
    lieferung|livraison|date livraison|date limite|entrega|fecha entrega|fecha limite|\
    data entrega|data limite|consegna|data consegna|leveransdatum";

pub const RELEASE: [&str; 2] = [
    "release|released|releasedate|ready|rj|r j|freigabe|freigabedatum|bereit|liberacion|\
     liberacao|rilascio",
    "available|availability|arrival|arrives|earliest|earliest start|not before|start after|\
     material ready|material available|verfugbar|fruhester start|fruhester beginn|disponible|\
     disponibilite|disponibilidad|disponivel|disponibile|debut au plus tot|beschikbaar",
];

/// Words that may stand beside those of [`RELEASE`] and [`DUE`].
pub const DATE_FILLERS: &str =
    "date|dates|time|times|at|from|on|by|day|job|order|datum|ab|am|bis|fecha|data";

pub const WEIGHT: [&str; 2] = [
    "weight|weights|wj|w j|job weight|tardiness weight|priority weight|gewichtung|ponderation",
    "priority|prio|order priority|job priority|importance|urgency|penalty|late penalty|tardiness penalty|gewicht|prioritat|\
     prioritaet|poids|priorite|peso|prioridad|prioridade|priorita|prioriteit|priorytet|waga",
];

/// Headers over the names of machines.
pub const MACHINE: [&str; 2] = [
    "machine|machines|station|stations|workstation|work station|work center|work centre|\
     workcenter|workcentre|resource|equipment|maschine|maschinen|arbeitsplatz|anlage|poste|\
     maquina|maquinas|estacion|macchina|maszyna|stroj|станок",
    "stage|stages|process|operation|operations|op|department|process step|vorgang|arbeitsgang|\
     etape|etapa|operacion|proceso|operacao|fase|operazione|\
     workstation group|resource group|machine group|poste charge|poste travail",
];

/// Words that make a machine's name with a number, beside those of [`MACHINE`] and [`TIME`].
pub const NUMBERED: &str = "m|mc|mach|p|pt|proc|t|s|st|ws|step|on|for";

pub const TIME: &str = "time|times|duration|processing|processing time|processing times|\
    process time|proc time|run time|runtime|operation time|op time|cycle time|machine time|p|pt|\
    pij|p ij|zeit|dauer|bearbeitungszeit|temps|duree|tiempo|duracion|tempo|duracao|durata|tijd|\
    duur|czas";

pub const STEP: &str = "step|seq|sequence|op seq|opr|opr seq|oper|oper seq|operation seq|operation sequence|\
    operation order|routing step|schritt|folge|reihenfolge|paso|secuencia";

/// Labels of figures about the machines, which stand beside the jobs but are none.
pub const ABOUT_MACHINES: &str = "capacity|utilisation|utilization|load|workload|efficiency|oee|\
    availability|available|count|cost|rate|hourly|setup|changeover|kapazitat|auslastung|capacite|\
    capacidad";

/// Those of [`ABOUT_MACHINES`] that would change the plan.
pub const SCALING_MACHINES: &str = "efficiency|oee|count|setup|changeover";

/// One of these, or a word for a total, anywhere in a header rules out a machine.
pub const NEVER_MACHINE: &str = "qty|quantity|quantities|pcs|pieces|units|count|amount|price|cost|\
    costs|revenue|profit|margin|value|eur|usd|gbp|kg|rate|discount|tax|vat|slack|lateness|\
    tardiness|late|delay|lead|leadtime|setup|changeover|average|avg|makespan|completion|date|\
    percent|menge|anzahl|stuck|stueck|stuckzahl|stueckzahl|stk|losgrosse|preis|stuckpreis|kosten|\
    wert|umsatz|betrag|rustzeit|datum|quantite|qte|prix|cout|montant|cantidad|cant|unidades|\
    precio|coste|costo|importe|fecha|quantidade|qtd|qtde|preco|custo|valor|quantita|qta|prezzo|\
    aantal|prijs|ilosc|cena|antal|pris|adet|количество|цена|数量";

/// A header that ends in one of these describes the job, and names no machine.
pub const DESCRIPTIVE: &str = "id|no|nr|number|code|ean|gtin|barcode|ref|name|customer|client|supplier|note|notes|\
    comment|comments|remark|remarks|description|status|type|category|class|group|family|colour|\
    color|material|size|length|width|height|depth|thickness|diameter|volume|area|mass|weight|\
    temperature|temp|speed|batch|lot|order|part|item|product|job|year|month|week|shift|version|\
    revision|rev|zip|postcode|phone|operator|operators|workers|owner|stock|pallets|boxes|score|\
    priority|start|end|index|seed|instance|sales|demand|forecast|backlog|inventory|hand|\
    remaining|ordered|produced|shipped|scrap|rejects|yield|account|invoice|plant|site|warehouse|\
    location|region|tool|grade|cartons|cases|packs|packages|parts|items|sheets|layers|holes|\
    cavities|density|pressure|age|rating|headcount|staff|crew|kunde|kundennummer|kundennr|bemerkung|\
    bemerkungen|notiz|kommentar|beschreibung|farbe|lange|breite|hohe|dicke|kw|remarque|\
    commentaire|longueur|largeur|cliente|notas|observaciones|descripcion|klant|opmerking";

/// How the names of common machines and processes begin.
pub const PROCESS: &str = "cut|saw|weld|paint|drill|mill|turn|lathe|grind|polish|sand|press|bend|\
    punch|stamp|form|cast|mould|mold|forg|coat|spray|dry|cur|oven|furnace|kiln|bak|heat|cool|\
    wash|rins|clean|mix|blend|fill|seal|pack|label|print|bind|fold|glu|laminat|assembl|inspect|\
    test|finish|prep|trim|sew|dye|laser|cnc|machining|deburr|plating|anneal|extru|react|solder|\
    pick|sorting|sizing|weighing|loading|unload|check|quality|hone|honing|ream|tapping|boring|\
    broach|shear|rivet|braz|blast|primer|priming|anodi|galvani|harden|quench|etch|engrav|steril|\
    scie|edg|wrap|qa|qc|shipping|sage|saege|schneid|zuschn|schweiss|lack|bohr|fras|fraes|dreh|schleif|\
    bieg|stanz|montage|montier|pruf|verpack|ofen|trock|coupe|decoup|sciage|soud|peint|percage|\
    usinage|pliage|emball|cort|soldad|pint|taladr|fresa|torn|ensambl|montaje|embal|tagli|saldat|\
    vernic|zagen|lassen";

/// Words that only begin as those of [`PROCESS`] do.
pub const NOT_PROCESS: &str =
    "currency|current|format|formula|million|turnover|turnaround|pressure|checksum";

/// Processes whose names hold a word that elsewhere rules out a machine.
pub const PROCESS_PHRASES: &str = "cut to length|cut to size|cut to width|saw to length|\
    trim to size|trim to length|date coding|date coder|date stamp|date stamping|date printing";

/// What a bracket may say without making its column anything but a time.
pub const NOT_TIME: &str = "kg|g|t|lb|lbs|ton|tons|tonnes|mm|cm|km|inch|ft|l|ml|m 2|m 3|pcs|pc|ea|\
    stk|stuck|eur|euro|usd|gbp|chf|kwh|kw|bar|rpm";

/// Rarer units, which may also be part of a machine's name, and so only put it in doubt.
pub const LIKE_MEASURE: &str = "psi|pa|kpa|mpa|mbar|atm|degc|degf|deg|kn|nm|hz|khz|kv|ma|volt|watt|\
    amp|oz|mg|gsm|gal|in|yd|μm|µm|um|ppm|db|ph|mmin|ms|kgh|lmin|pcsh";

pub const QUANTITY: &str = "qty|quantity|quantities|pcs|pieces|units|lot size|batch size|menge|\
    anzahl|stuck|stueck|stk|stuckzahl|stueckzahl|losgrosse|quantite|qte|cantidad|unidades|\
    quantidade|qtd|qtde|quantita|qta|aantal|ilosc|antal|adet|количество|数量";

/// What a quantity counts, as in `20 pcs` and `Cut [min/pc]`.
pub const PIECE: &str = "pc|pcs|piece|pieces|unit|units|part|parts|item|items|ea|each|unites|piezas|unidades|pecas|pezzi|stuks|stk|stuck|stueck|pce|\
    unite|pieza|unidad|ud|peca|pezzo|pz|stuk";

/// Headers of product families, from the likeliest to the least likely.
pub const FAMILY: [&str; 2] = [
    "family|families|product family|part family|job family|setup family|changeover family|familie|\
     produktfamilie|teilefamilie|rustfamilie|famille|famille produit|famille produits|familia|\
     familia producto|familia produto|famiglia|famiglia prodotto|productfamilie|rodzina",
    "setup group|setup class|changeover group|changeover class|product group|rustgruppe|\
     ruestgruppe|produktgruppe|productgroep",
];

/// One of these anywhere in a header marks setup times.
pub const SETUP: &str = "setup|setups|changeover|changeovers|rustzeit|ruestzeit|rusten|umrustzeit|\
    reglage|preparacion|attrezzaggio|omsteltijd";

/// What a time that does not grow with the quantity is for, as in `Oven [min/order]`.
pub const ORDER: &str = "order|job|lot|batch|run|auftrag|los|charge|commande|pedido|lote";

/// Words that say only that a column holds times.
pub const TIME_WORDS: &str =
    "time|times|duration|zeit|dauer|temps|duree|tiempo|duracion|tempo|tijd";

/// Words that tell a run time from the setup beside it.
pub const RUN: &str = "run|running|runtime|cycle|process|processing|piece|operation|op|std|standard|\
    variable|production|de|stuckzeit|laufzeit|bearbeitung|bearbeitungszeit";

/// One of these anywhere in a header marks a time that an order takes once.
pub const ONCE_AN_ORDER: &str = "setup|setups|changeover|changeovers|makeready|teardown|rustzeit|\
    ruestzeit|rusten|umrustzeit|abrustzeit|reglage|preparacion|attrezzaggio|omsteltijd";

/// What a rate in pieces may be called.
pub const RATE: &str = "rate|speed|output|throughput|capacity|qty|quantity|leistung|cadence";

/// Words for a time that holds for any quantity.
pub const FIXED: &str = "fixed|fest|feste|fix|fixe|fijo|fixo|fisso|vast|vaste";

/// The ends of headers over the pieces that a time is for.
pub const BASE_QUANTITY: &str = "base qty|base quantity|basis qty|basis quantity|base units|\
    base lot size|per qty|per quantity|per|per pieces|per units|for qty|for quantity|process qty|\
    process quantity|reference qty|reference quantity|ref qty|standard qty|standard quantity|std qty|\
    pieces per cycle|parts per cycle|units per cycle|pcs per cycle|pcs cycle|qty per cycle|basismenge|\
    bezugsmenge|mengenbasis|quantite de base|cantidad base|quantidade base|quantita base";

/// One of these in a header marks a column that may give each row's unit of time, or its basis.
pub const UNIT: &str = "unit|units|uom|un|per|basis|einheit|zeiteinheit|unite|unidad";

/// One of these makes a time a bound.
pub const LIMIT: &str = "max|maximum|maximal|maximale|maxima|maximo|massimo|limit|limite|allowed|\
    allowable|permitted|tolerance|life|expiry|longest|haltbarkeit";

/// One of these makes a time one in which no machine works on the job.
pub const WAIT: &str = "wait|waiting|queue|queuing|queueing|idle|lag|buffer|move|transport|transit|\
    travel|downtime|break|pause|overtime|allowance|takt|interval|offset|before|between|dwell|\
    standzeit|wartezeit|\
    liegezeit|transportzeit|puffer|attente|espera|attesa|wachttijd";

/// Words that tell one measure of an operation from another, and name no machine.
pub const MEASURE: &str = "gross|net|brutto|netto|bruto|neto|brut|planned|plan|actual|real|standard|\
    std|estimated|estimate|est|expected|target|nominal|ideal|measured|optimistic|pessimistic|most|\
    likely|best|worst|min|minimum|max|maximum|mean|median|old|new|current|previous|soll|ist|labor|\
    labour|man|operator|machine|cycle|run|touch|elapsed|stdev|sd|dev|variance|deviation|budget|\
    remaining|prevu|reel|previsto|quoted|theoretical|effective|time|times|duration|zeit|dauer|temps|tiempo|tempo";

/// One of these marks a number that scales the times.
pub const FACTOR: &str = "efficiency|oee|factor|multiplier|overlap|overlapping|parallel|concurrent|\
    cavities|scrap|yield|passes|repeats|repetitions|wirkungsgrad|zeitgrad|ausschuss|rendement";

/// One of these marks a time that follows from a plan, or that records an earlier one.
pub const DERIVED: &str = "actual|real|start|end|finish|completion|slack|lead|leadtime|late|lateness|\
    tardiness|delay|age|average|avg|created|modified|updated|ist";

/// One of these marks a quantity as made, or as what remains.
pub const PROGRESS: &str = "done|made|produced|completed|finished|open|remaining|left|outstanding|\
    balance|offen|rest";

pub const STATUS: &str = "status|state|zustand|statut|etat|estado|stato";

/// States of a row that is not simply waiting to be planned.
pub const CLOSED: &str = "cancelled|canceled|cancel|void|deleted|done|completed|complete|closed|\
    finished|shipped|delivered|hold|on hold|blocked|stopped|paused|inactive|disabled|obsolete|skip|\
    exclude|excluded|optional|in progress|in process|work in progress|wip|started|running|teco|\
    storniert|erledigt|fertig|abgeschlossen|gesperrt|annule|termine|cancelado|terminado|annullato";

/// Headers under which "no" holds a row back.
pub const OPEN: &str = "active|enabled|include|included|plan|schedule|aktiv|actif|activo";

pub const URGENT: &str = "rush|urgent|expedite|express|hot|rush order|eilig|dringend|urgente";

pub const PREDECESSOR: &str = "predecessor|predecessors|depends on|dependency|dependencies|follows|\
    preceded by|prerequisite|prerequisites|blocked by|vorganger";

pub const ALTERNATIVE: &str =
    "alternative|alternatives|alternate|alt|backup|option|or|alternativ|alternativa";

/// One of these marks the date from which a job's material is there.
pub const ARRIVAL: &str = "arrives|arrival|arriving|available|ready|eta|earliest|wareneingang";
