from django.urls import path
from rest_framework import parsers, renderers, serializers, viewsets

from benchmarks.models import PlainEntry
from tagbok.urls import urlpatterns as product


class PlainSerializer(serializers.ModelSerializer):  # type: ignore[type-arg]
    class Meta:
        model = PlainEntry
        fields = ("id", "time", "type", "train", "origin", "target")


class PlainEntries(viewsets.ModelViewSet):  # type: ignore[type-arg]
    queryset = PlainEntry.objects.all()
    serializer_class = PlainSerializer
    parser_classes = (parsers.JSONParser,)
    renderer_classes = (renderers.JSONRenderer,)


# First, so that it pays nothing for the product's routes.
urlpatterns = [
    path("api/v1/railways/<slug:slug>/plain", PlainEntries.as_view({"post": "create"})),
    *product,
]
