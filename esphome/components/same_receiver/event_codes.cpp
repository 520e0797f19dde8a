#include "event_codes.h"

#include <algorithm>

namespace esphome::same_receiver {

namespace {

constexpr EventCode EVENT_CODES[] = {
    {"ADR", "Administrative message", "Mensaje administrativo"},
    {"AVA", "Avalanche watch", "Vigilancia de avalancha"},
    {"AVW", "Avalanche warning", "Aviso de avalancha"},
    {"BLU", "Blue alert", "Alerta azul"},
    {"BZW", "Blizzard warning", "Aviso de ventisca"},
    {"CAE", "Child abduction", "Rapto de menores"},
    {"CDW", "Civil danger warning", "Aviso de peligro civil"},
    {"CEM", "Civil emergency", "Emergencia civil"},
    {"CFA", "Coastal flood watch", "Vigilancia de inundación costera"},
    {"CFW", "Coastal flood warning", "Aviso de inundación costera"},
    {"DMO", "Demonstration", "Demostración"},
    {"DSW", "Dust storm warning", "Aviso de tormenta de polvo"},
    {"EAN", "National emergency", "Emergencia nacional"},
    {"EAT", "National emergency ended", "Fin de la emergencia nacional"},
    {"EQW", "Earthquake warning", "Aviso de sismo"},
    {"EVI", "Evacuate now", "Evacuación inmediata"},
    {"EWW", "Extreme wind warning", "Aviso de viento extremo"},
    {"FFA", "Flash flood watch", "Vigilancia de inundación repentina"},
    {"FFS", "Flash flood statement", "Comunicado de inundación repentina"},
    {"FFW", "Flash flood warning", "Aviso de inundación repentina"},
    {"FLA", "Flood watch", "Vigilancia de inundación"},
    {"FLS", "Flood statement", "Comunicado de inundación"},
    {"FLW", "Flood warning", "Aviso de inundación"},
    {"FRW", "Fire warning", "Aviso de incendio"},
    {"HLS", "Hurricane statement", "Comunicado de huracán"},
    {"HMW", "Hazardous materials", "Materiales peligrosos"},
    {"HUA", "Hurricane watch", "Vigilancia de huracán"},
    {"HUW", "Hurricane warning", "Aviso de huracán"},
    {"HWA", "High wind watch", "Vigilancia de vientos fuertes"},
    {"HWW", "High wind warning", "Aviso de vientos fuertes"},
    {"LAE", "Local emergency", "Emergencia local"},
    {"LEW", "Police warning", "Aviso de la policía"},
    {"MEP", "Missing person", "Persona desaparecida"},
    {"NAT", "National audible test", "Prueba nacional audible"},
    {"NIC", "National information", "Información nacional"},
    {"NMN", "Network message", "Mensaje de la red"},
    {"NPT", "National test", "Prueba nacional"},
    {"NST", "National silent test", "Prueba nacional silenciosa"},
    {"NUW", "Nuclear plant warning", "Aviso de riesgo nuclear"},
    {"RHW", "Radiological hazard", "Peligro radiológico"},
    {"RMT", "Monthly test", "Prueba mensual"},
    {"RWT", "Periodic test", "Prueba periódica"},
    {"SMW", "Marine warning", "Aviso marítimo"},
    {"SPS", "Weather statement", "Comunicado meteorológico"},
    {"SPW", "Shelter in place", "Refúgiese donde está"},
    {"SQW", "Snow squall warning", "Aviso de turbonada de nieve"},
    {"SSA", "Storm surge watch", "Vigilancia de marejada"},
    {"SSW", "Storm surge warning", "Aviso de marejada"},
    {"SVA", "Severe storm watch", "Vigilancia de tormenta severa"},
    {"SVR", "Severe storm warning", "Aviso de tormenta severa"},
    {"SVS", "Severe weather statement", "Comunicado de tiempo severo"},
    {"TOA", "Tornado watch", "Vigilancia de tornado"},
    {"TOE", "911 outage", "Falla del 911"},
    {"TOR", "Tornado warning", "Aviso de tornado"},
    {"TRA", "Tropical storm watch", "Vigilancia de tormenta tropical"},
    {"TRW", "Tropical storm warning", "Aviso de tormenta tropical"},
    {"TSA", "Tsunami watch", "Vigilancia de tsunami"},
    {"TSW", "Tsunami warning", "Aviso de tsunami"},
    {"TXB", "Backup transmitter on", "Transmisor de respaldo"},
    {"TXF", "Carrier off", "Portadora apagada"},
    {"TXO", "Carrier on", "Portadora encendida"},
    {"TXP", "Main transmitter on", "Transmisor principal"},
    {"VOW", "Volcano warning", "Alerta Volcánica"},
    {"WSA", "Winter storm watch", "Vigilancia de tormenta invernal"},
    {"WSW", "Winter storm warning", "Aviso de tormenta invernal"},
};
static_assert(std::ranges::is_sorted(EVENT_CODES, {}, &EventCode::code), "find_event() does a binary search");

}  // namespace

const EventCode *find_event(std::string_view code) {
  const EventCode *found = std::ranges::lower_bound(EVENT_CODES, code, {}, &EventCode::code);
  return found != std::end(EVENT_CODES) && found->code == code ? found : nullptr;
}

}  // namespace esphome::same_receiver
