"""The revision plan, and what people do to it."""

from django.db.models import Value
from django.urls import path
from django.utils import timezone
from django_filters import rest_framework as filters
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from stations.access import Right
from stations.errors import NotFound
from stations.models import Station
from techmap.api.base import FilteredView, Username, View
from techmap.api.errors import Invalid
from techmap.api.schema import operation
from techmap.api.views.register import DivisionField, DivisionFilter
from techmap.jobs.backlog import State
from techmap.maps.actions.approval import MAX_NOTE
from techmap.planning import actions, freshness, listing, refresh, selection
from techmap.planning.models import Check, Code, Item, ItemQuerySet, Order, Periods, Reason


class ReasonSerializer(serializers.Serializer):
    code = serializers.ChoiceField(Code.choices)
    text = serializers.CharField()
    due = serializers.DateField()
    sections = serializers.ListField(child=serializers.CharField(), help_text="Keys of those it touches.")


class PlanItemSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    esr = serializers.CharField()
    name = serializers.CharField()
    division = serializers.CharField(allow_null=True)
    due = serializers.DateField()
    planned_on = serializers.DateField()
    responsible = serializers.CharField(allow_null=True)
    review = serializers.ChoiceField(
        [state.value for state in State], help_text="Unless `current`, later changes are not taken in."
    )
    reasons = ReasonSerializer(many=True)

    def to_representation(self, instance: Item) -> dict[str, object]:
        return listing.as_json(instance)


class PlanFilter(filters.FilterSet):
    esr = filters.CharFilter("station__esr")
    division = DivisionFilter("station__division")
    reason = filters.ChoiceFilter(method="by_reason", choices=Code.choices)
    responsible = filters.CharFilter("responsible__username")
    due_from = filters.DateFilter("due", "gte")
    due_to = filters.DateFilter("due", "lte")

    def by_reason(self, items: ItemQuerySet, name: str, code: str) -> ItemQuerySet:
        return items.filter(pk__in=Reason.objects.filter(code=code).values("item"))


class _PlanScope(filters.FilterSet):
    """The plan's filters that choose stations, whether or not those have an item yet."""

    esr = filters.CharFilter()
    division = DivisionFilter("division")


class Plan(FilteredView):
    queryset = Item.objects.none()
    filterset_class = PlanFilter

    @operation(PlanItemSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the open items, overdue first

        It waits a few seconds for the review of stations just edited. The header `Plan-Waiting` counts the
        stations that the plan has yet to take in, and `Plan-Set-Aside` those of them whose review failed.
        """
        self.actor.require(Right.VIEW)
        stations = _PlanScope(request.query_params, self.actor.stations(Right.VIEW)).qs
        arrears = freshness.after_waiting(stations, edits_only=True)
        items = listing.with_review(selection.in_order(selection.visible(self.actor), timezone.localdate()))
        response = self.page(self.filter_queryset(items), PlanItemSerializer)
        response["Plan-Waiting"] = arrears.waiting.count + arrears.set_aside.count
        response["Plan-Set-Aside"] = arrears.set_aside.count
        return response


class SpreadSerializer(serializers.Serializer):
    division = DivisionField(allow_null=True, required=False, write_only=True, help_text="All by default.")
    count = serializers.IntegerField(read_only=True, help_text="The items spread.")


class Spread(View):
    @operation(SpreadSerializer, body=SpreadSerializer)
    def post(self, request: Request) -> Response:
        """Spread each division's work evenly over the months"""
        self.actor.require(Right.MANAGE)
        count = actions.spread_plan(self.actor, review=False, **self.body(SpreadSerializer))
        return Response({"count": count})


def _item(station: Station) -> Response:
    state = refresh.bring_up_to_date(station)
    item = Item.objects.open().detailed().annotate(review=Value(state.value)).filter(station=station).first()
    if item is None and state != State.CURRENT:
        raise freshness.NotReviewed(state)
    if item is None:
        raise NotFound(f"Станции {station} сейчас нет в плане.")
    return Response(PlanItemSerializer(item).data)


class StationItem(View):
    @operation(PlanItemSerializer)
    def get(self, request: Request, esr: str) -> Response:
        """Review the station and read its item; 404 if it is not in the plan

        If the review fails or is still under way, `review` says so; with no item the answer is then 409.
        """
        return _item(self.station())


class MoveSerializer(serializers.Serializer):
    due = serializers.DateField()
    reason = serializers.CharField(max_length=MAX_NOTE)


class Move(View):
    @operation(PlanItemSerializer, body=MoveSerializer)
    def post(self, request: Request, esr: str) -> Response:
        """Move the item's date"""
        station, sent = self.station(Right.MANAGE), self.body(MoveSerializer)
        actions.move_date(self.actor, station, sent["due"], sent["reason"])
        return _item(station)


class ResponsibleSerializer(serializers.Serializer):
    responsible = serializers.CharField(allow_null=True, help_text="A username.")


class Responsible(View):
    @operation(PlanItemSerializer, body=ResponsibleSerializer)
    def put(self, request: Request, esr: str) -> Response:
        """Name who is responsible, or nobody"""
        station, name = self.station(Right.MANAGE), self.body(ResponsibleSerializer)["responsible"]
        user = actions.candidates(station).filter(username=name).first() if name else None
        if name and user is None:
            raise Invalid([("responsible", f"Нет такого пользователя с доступом к карте станции {station}.")])
        actions.assign(self.actor, station, user)
        return _item(station)


class OrderSerializer(serializers.ModelSerializer):
    class Meta:
        model = Order
        fields = ["id", "text", "due", "given_at"]
        read_only_fields = ["given_at"]


class Orders(View):
    @operation(OrderSerializer(many=True))
    def get(self, request: Request, esr: str) -> Response:
        """List the orders that the station has yet to fulfil"""
        found = refresh.unfulfilled_orders().filter(station=self.station())
        return self.page(found.order_by("pk"), OrderSerializer)

    @operation(OrderSerializer, body=OrderSerializer, status=201)
    def post(self, request: Request, esr: str) -> Response:
        """Order a revision"""
        [order] = actions.give_order(self.actor, [self.station(Right.MANAGE)], **self.body(OrderSerializer))
        return Response(OrderSerializer(order).data, 201)


class OneOrder(View):
    @operation()
    def delete(self, request: Request, esr: str, order: int) -> Response:
        """Cancel an order"""
        actions.cancel_order(self.actor, self.station(), order)
        return Response(status=204)


class CheckSerializer(serializers.ModelSerializer):
    edition = serializers.IntegerField(source="edition.number", read_only=True)
    user = Username()

    class Meta:
        model = Check
        fields = ["id", "edition", "checked_on", "user", "remark"]
        read_only_fields = ["checked_on"]


class Checks(View):
    @operation(CheckSerializer(many=True))
    def get(self, request: Request, esr: str) -> Response:
        """List the yearly checks"""
        found = Check.objects.filter(edition__station=self.station()).select_related("user", "edition")
        return self.page(found.defer("edition__snapshot", "edition__digest"), CheckSerializer)

    @operation(CheckSerializer, body=CheckSerializer, status=201)
    def post(self, request: Request, esr: str) -> Response:
        """Record a check that found nothing to change"""
        check = actions.record_check(self.actor, self.station(), **self.body(CheckSerializer))
        return Response(CheckSerializer(check).data, 201)


class PeriodsSerializer(serializers.ModelSerializer):
    class Meta:
        model = Periods
        exclude = ["id"]


class PlanPeriods(View):
    @operation(PeriodsSerializer)
    def get(self, request: Request) -> Response:
        """Read the periods from which dates are counted"""
        self.actor.require(Right.MANAGE)
        return Response(PeriodsSerializer(Periods.current()).data)

    @operation(PeriodsSerializer, body=PeriodsSerializer)
    def patch(self, request: Request) -> Response:
        """Change the periods"""
        self.actor.require(Right.MANAGE)
        kept = PeriodsSerializer(Periods.current()).data
        actions.save_periods(self.actor, Periods(**{**kept, **self.body(PeriodsSerializer)}))
        return self.get(request)


_ITEM = "stations/<slug:esr>/plan/"
routes = [
    path("plan/", Plan.as_view(), name="plan"),
    path("plan/periods/", PlanPeriods.as_view(), name="periods"),
    path("plan/spread/", Spread.as_view(), name="spread"),
    path(_ITEM, StationItem.as_view(), name="plan-item"),
    path(f"{_ITEM}move/", Move.as_view(), name="move"),
    path(f"{_ITEM}responsible/", Responsible.as_view(), name="responsible"),
    path(f"{_ITEM}orders/", Orders.as_view(), name="orders"),
    path(f"{_ITEM}orders/<int:order>/", OneOrder.as_view(), name="order"),
    path(f"{_ITEM}checks/", Checks.as_view(), name="checks"),
]
