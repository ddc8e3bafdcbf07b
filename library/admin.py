from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import UserChangeForm
from django.contrib.auth.models import Group, User
from django.db import models
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from library.admin_base import WatchedAdmin
from library.forms import WatchedModelForm
from library.models import (
    ApiToken,
    BorrowerStatus,
    Collection,
    Counter,
    DeliveryType,
    ItemStatus,
    LibrarySettings,
    Patron,
    Role,
    StaffProfile,
    Sublibrary,
)

admin.site.unregister([Group, User])


@admin.register(Collection, ItemStatus, BorrowerStatus, DeliveryType)
class CodeAdmin(WatchedAdmin):
    list_display = ["code", "name"]
    search_fields = ["code", "name"]


@admin.register(Sublibrary)
class SublibraryAdmin(CodeAdmin):
    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        # Staff who lost their only sublibrary would be limited to none, which means all.
        deleted, counts, permissions, protected = super().get_deleted_objects(objs, request)
        limited = User.objects.filter(profile__sublibraries__in=list(objs)).distinct()
        return deleted, counts, permissions, [*protected, *map(str, limited)]


@admin.register(Counter)
class CounterAdmin(CodeAdmin):
    list_display = ["code", "name", "prefix", "last_number"]

    def save_model(self, request: HttpRequest, obj: Counter, form: Any, change: bool) -> None:
        # Numbers may have been drawn while the form was open.
        if change:
            stored = Counter.objects.select_for_update().get(pk=obj.pk)
            obj.last_number = max(obj.last_number, stored.last_number)
        obj.save()


@admin.register(Patron)
class PatronAdmin(WatchedAdmin):
    list_display = ["name", "code", "location", "email", "borrower_status"]
    list_select_related = ["borrower_status"]
    search_fields = ["name", "search_text"]


@admin.register(LibrarySettings)
class LibrarySettingsAdmin(WatchedAdmin):
    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(ApiToken)
class ApiTokenAdmin(admin.ModelAdmin):
    list_display = ["name", "user", "created_at", "last_used_at"]
    readonly_fields = ["created_at", "last_used_at"]
    list_select_related = ["user"]
    search_fields = ["name", "user__username"]
    actions = ["revoke"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    @admin.action(description=_("Revoke the selected tokens"), permissions=["delete"])
    def revoke(self, request: HttpRequest, tokens: models.QuerySet[ApiToken]) -> None:
        self.log_deletions(request, tokens)
        tokens.delete()
        self.message_user(request, _("The tokens are revoked."))


class StaffProfileForm(forms.ModelForm):
    def has_changed(self) -> bool:
        """Always report a change, so that a role left at its default is stored too."""
        return True


class StaffProfileInline(admin.StackedInline):
    model = StaffProfile
    form = StaffProfileForm
    can_delete = False
    formfield_overrides = {models.ManyToManyField: {"widget": forms.CheckboxSelectMultiple}}

    def get_formset(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> Any:
        formset = super().get_formset(request, obj, **kwargs)
        if obj and obj.is_superuser:
            formset.form.base_fields["role"].initial = Role.ADMINISTRATOR
        return formset


class StaffAccountForm(WatchedModelForm, UserChangeForm):
    pass


@admin.register(User)
class StaffAdmin(WatchedAdmin, UserAdmin):
    """Edits staff accounts. The role is the only permission, and sets Django's own flags."""

    form = StaffAccountForm
    inlines = [StaffProfileInline]
    fieldsets = [
        (
            None,
            {"fields": ["username", "password", "first_name", "last_name", "email", "is_active"]},
        )
    ]
    list_display = ["username", "first_name", "last_name", "role", "is_active"]
    list_filter = ["profile__role", "is_active"]
    list_select_related = ["profile"]

    @admin.display(description=_("role"))
    def role(self, user: User) -> str:
        if user.is_superuser:
            return str(Role.ADMINISTRATOR.label)
        return str(getattr(user, "profile", Role.VIEWER.label))

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        user = form.instance
        if profile := StaffProfile.objects.filter(user=user).first():
            is_administrator = profile.role == Role.ADMINISTRATOR
            User.objects.filter(pk=user.pk).update(
                is_staff=is_administrator, is_superuser=is_administrator
            )
